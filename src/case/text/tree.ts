import type { Span } from '../diagnostic';

/** A case as it is written. Every scalar is text; the schema says what it means. */
export type Node = Scalar | Mapping | List;

interface Placed {
  span: Span;
  /** The setting, such as `solver.method=direct`, that this node comes from when it is not in the text. */
  setting?: string;
}

export interface Scalar extends Placed {
  kind: 'scalar';
  /** Empty for YAML's null. */
  text: string;
  /** Where `text` starts in the source, if it stands there character for character. */
  textStart?: number;
}

export interface Entry {
  key: Scalar;
  value: Node;
}

export interface Mapping extends Placed {
  kind: 'mapping';
  entries: Entry[];
  /** Written between braces. */
  flow: boolean;
}

export interface List extends Placed {
  kind: 'list';
  items: Node[];
}

export function isEmpty(node: Node): boolean {
  return node.kind === 'scalar' && node.text === '';
}

/** The node as YAML on one line. */
export function flowText(node: Node): string {
  if (node.kind === 'list') return `[${node.items.map(flowText).join(', ')}]`;
  if (node.kind === 'scalar')
    return /[,:#[\]{}'"&!|>%@`\n]|^\*/.test(node.text) ? JSON.stringify(node.text) : node.text;
  return `{${node.entries.map(({ key, value }) => `${flowText(key)}: ${flowText(value)}`).join(', ')}}`;
}
