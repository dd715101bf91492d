import type { Case } from '../case/case';
import { parseCase, type ParsedCase, type ParseOptions } from '../case/parse';
import type { Geometry } from '../geometry/shapes';
import { findMechanism } from '../pgd/model/mechanism';

/** The check for a mechanism meshes the part, at each keystroke. Beyond these sizes it is left to the solve. */
const QUICK = { sides: 80, cells: 4000 };
const SIDES_OF_A_CIRCLE = 8;

function isQuickToMesh(geometry: Geometry): boolean {
  if (geometry.shape === 'strip') return true;
  if (geometry.shape === 'mesh') return geometry.mesh.cells.length <= QUICK.cells;
  const sides = [geometry, ...geometry.holes].map((loop) =>
    'points' in loop ? loop.points.length : SIDES_OF_A_CIRCLE,
  );
  return sides.reduce((a, b) => a + b) <= QUICK.sides;
}

/** A mechanism does not depend on how fine the mesh is. */
function onCoarsestMesh(problem: Case): Case {
  return { ...problem, mesh: { integration: problem.mesh.integration } };
}

/** `parseCase`, and a check that the supports can carry the loads. `pgd check` and the editor's squiggles both show it. */
export function checkCase(text: string, options: ParseOptions = {}): ParsedCase {
  const parsed = parseCase(text, options);
  const fault =
    parsed.case && isQuickToMesh(parsed.case.geometry) && findMechanism(onCoarsestMesh(parsed.case));
  if (!fault) return parsed;
  const diagnostic = { severity: 'error', message: fault.message, range: parsed.locate(fault.path) } as const;
  const diagnostics = [...parsed.diagnostics, diagnostic].sort((a, b) => a.range.start - b.range.start);
  return { ...parsed, case: undefined, diagnostics };
}
