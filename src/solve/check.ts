import type { Case } from '../case/case';
import { parseCase, type ParsedCase, type ParseOptions } from '../case/parse';
import { findMechanism } from '../pgd/model/mechanism';

/** The check for a mechanism meshes the part, at each keystroke. Beyond these sizes it is left to the solve. */
const QUICK = { sides: 80, cells: 4000 };
const SIDES_OF_A_CIRCLE = 8;
/** On a plate, a roller or a foot is integrated at each node that it touches. */
const SIDES_OF_A_CONTACT = 40;

function isQuickToMesh({ geometry, supports, contacts, springs }: Case): boolean {
  if (geometry.shape === 'strip') return true;
  const patches = [...supports, ...springs].filter((support) => 'patch' in support && support.patch).length;
  const ofSupports = SIDES_OF_A_CIRCLE * patches + SIDES_OF_A_CONTACT * contacts.length;
  if (geometry.shape === 'mesh')
    return geometry.mesh.cells.length <= QUICK.cells && ofSupports <= QUICK.sides;
  const sides = [geometry, ...geometry.holes].map((loop) =>
    'points' in loop ? loop.points.length : SIDES_OF_A_CIRCLE,
  );
  return sides.reduce((a, b) => a + b, ofSupports) <= QUICK.sides;
}

/** A mechanism does not depend on how fine the mesh is. */
function onCoarsestMesh(problem: Case): Case {
  return { ...problem, mesh: { integration: problem.mesh.integration } };
}

/** `parseCase`, and a check that the supports can carry the loads. `pgd check` and the editor's squiggles both show it. */
export function checkCase(text: string, options: ParseOptions = {}): ParsedCase {
  const parsed = parseCase(text, options);
  const fault = parsed.case && isQuickToMesh(parsed.case) && findMechanism(onCoarsestMesh(parsed.case));
  if (!fault) return parsed;
  const diagnostic = { severity: 'error', message: fault.message, range: parsed.locate(fault.path) } as const;
  const diagnostics = [...parsed.diagnostics, diagnostic].sort((a, b) => a.range.start - b.range.start);
  return { ...parsed, case: undefined, diagnostics };
}
