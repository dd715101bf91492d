import type { Analysis, Front } from './analyse';
import { inHalves, isWorthHalving } from './halves';
import { type Address, heap, kernels } from './heap';

/** U in K = Uᵀ S U, on the heap. S is diagonal, and holds the signs of the pivots. */
export interface Factor {
  analysis: Analysis;
  fields: number;
  address: Address;
  isSingle: boolean;
  /** Pivots that round-off destroyed. With any, the factor only approximates K. */
  lostPivots: number;
  /** By Sylvester's law of inertia, K has as many negative eigenvalues. */
  negativePivots: number;
}

/** `single` is definite, and kept in single precision: enough for a preconditioner whose entries are of a moderate size. */
export type FactorKind = 'definite' | 'indefinite' | 'single';

/** Gives the address of an element's matrix, by kernels alone. Two halves of the work may call it at once, so each has memory of its own. */
export type ElementMatrix = (element: number, half: number) => Address;

/** The heap bytes that `factorise` takes at its peak. */
export function factorBytes(analysis: Analysis, fields: number): number {
  return (
    8 * fields ** 2 * (analysis.factorSize + 2 * (analysis.workspaceSize + analysis.nodesPerElement ** 2))
  );
}

/**
 * Multifrontal Cholesky of a sum of element matrices, with `fields` unknowns at each node. No global matrix is formed:
 * `prepare` may allocate scratch, and returns a function that gives an element's K[f][g][i][j], for fields f ≤ g and
 * nodes i, j. The halves of the dissection are taken at once. Unless K is `indefinite`, a negative pivot counts as lost.
 */
export function factorise(
  analysis: Analysis,
  fields: number,
  prepare: () => ElementMatrix,
  kind: FactorKind = 'definite',
): Factor {
  const [indefinite, isSingle] = [kind === 'indefinite', kind === 'single'];
  const { fronts, workspaceSize, largestFront, nodesPerElement, elementFields } = analysis;
  const address = heap.allocate((analysis.factorSize * fields ** 2) / (isSingle ? 2 : 1));
  const operations = (analysis.operations * fields + 20 * analysis.factorSize) * fields ** 2;
  const root = fronts[fronts.length - 1];
  const middle =
    root.children.length === 2 && isWorthHalving(operations) ? fronts.indexOf(root.children[0].front) + 1 : 0;
  const lostPivots = heap.scoped(() => {
    const elementMatrix = prepare();
    const tools = Array.from({ length: middle > 0 ? 2 : 1 }, () => ({
      workspace: heap.allocate(workspaceSize * fields ** 2),
      scratch: heap.allocate(66 * (largestFront * fields + 8)),
      lost: heap.zeros(1),
      buffer: heap.allocate(isSingle ? analysis.largestRows * fields ** 2 : 0),
    }));
    const eliminate = (front: Front, half: number): void => {
      const { workspace, scratch, lost, buffer } = tools[half];
      const [pivots, size] = [front.pivots * fields, front.size * fields];
      const rows = isSingle ? buffer : address + front.rowsAt * fields ** 2;
      const update = workspace + front.updateAt * fields ** 2;
      kernels.clearUpper(rows, pivots, size);
      kernels.clearUpper(update, size - pivots, size - pivots);
      for (const { element, places } of front.elements)
        kernels[elementFields ? 'addUnknowns' : 'addElement'](
          elementMatrix(element, half),
          nodesPerElement,
          elementFields ?? fields,
          places,
          rows,
          pivots,
          size,
          update,
        );
      for (const { front: child, runs, runCount } of front.children) {
        const childWorkspace = middle > 0 && child === fronts[middle - 1] ? tools[1].workspace : workspace;
        const childSize = (child.size - child.pivots) * fields;
        // prettier-ignore
        kernels.addUpdate(childWorkspace + child.updateAt * fields ** 2, childSize, fields, runs, runCount, rows, pivots, size, update);
      }
      kernels.eliminate(rows, pivots, size, update, scratch, indefinite, lost);
      if (isSingle) kernels.narrow(pivots * size, rows, address, front.rowsAt * fields ** 2);
    };
    inHalves(middle > 0 ? operations : 0, (half) => {
      for (const front of half === 1 ? fronts.slice(0, middle) : fronts.slice(middle, -1))
        eliminate(front, half);
    });
    eliminate(root, 0);
    return tools.reduce((total, { lost }) => total + heap.words[lost], 0);
  });
  let negativePivots = 0;
  for (const { rowsAt, pivots, size } of indefinite ? fronts : [])
    for (let k = 0; k < pivots * fields; k++)
      if (heap.words[address + rowsAt * fields ** 2 + k * (size * fields + 1)] < 0) negativePivots++;
  return { analysis, fields, address, isSingle, lostPivots, negativePivots };
}

/**
 * Replaces b by K⁻¹ b, where b is at vector + (node · fields + field) · width + side, for one right-hand side or an even
 * number of them. Nodes that were left out are not touched.
 */
export function substitute(
  { analysis, fields, address, isSingle }: Factor,
  vector: Address,
  width = 1,
): void {
  heap.scoped(() => {
    const { table, fronts, largestFront, nodeCount } = analysis;
    const local = heap.allocate(
      fields * (isSingle ? 4 * (nodeCount + largestFront + 4) : largestFront * width),
    );
    if (isSingle)
      kernels.substituteSingle(
        table,
        fronts.length,
        fields,
        address,
        vector,
        nodeCount * fields,
        width,
        local,
      );
    else if (width === 1) kernels.substitute(table, fronts.length, fields, address, vector, local);
    else kernels.substituteMany(table, fronts.length, fields, address, vector, local, width);
  });
}
