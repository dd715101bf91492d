/** The nodes and values of one block of a .frd file, which starts at its header and ends with " -3". */
export function frdRecords(frd: string, header: string): [number, number[]][] {
  const block = frd.slice(frd.indexOf(header), frd.indexOf('\n -3', frd.indexOf(header)));
  // A record is " -1", a node in 10 columns, then values in 12 each.
  return Array.from(block.matchAll(/^ -1(.{10})(.*)$/gm), ([, node, values]) => [
    Number(node),
    values.match(/.{12}/g)!.map(Number),
  ]);
}
