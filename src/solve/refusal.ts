import type { Fault } from '../base/fault';
import type { Case } from '../case/case';
import { variesWithZ } from '../pgd/model/loadCase';
import { firstModeLimitRefusal } from '../theory/firstModeLimit';

/** Why a method that has a mesh cannot take a case, if it cannot. */
export function refusalOf(problem: Case): Fault | undefined {
  const { method } = problem.solver;
  const path = ['solver', 'method'];
  if (method === 'auto' || method === 'direct') return undefined;
  if (problem.geometry.bends && method !== 'block' && method !== 'greedy')
    return { message: `"${method}" is a theory of flat parts, and this one is bent. Use "auto".`, path };
  if (variesWithZ(problem)) {
    const message = `"${method}" has no thickness functions to carry a prescribed displacement that varies with z. Use "auto" or "direct".`;
    return { message, path };
  }
  if ((method === 'block' || method === 'greedy') && problem.contacts.length > 0) {
    const message = `"${method}" changes its thickness functions as it goes, so it cannot satisfy the constraint of a roller or a foot. Use "auto" or "direct".`;
    return { message, path };
  }
  return method === 'first-mode-limit' ? firstModeLimitRefusal(problem) : undefined;
}
