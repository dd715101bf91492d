import type { Case } from '../case/case';
import { loadCaseOf } from '../case/loadings';
import type { Solution, Superposition } from '../fields/solution';

type CaseResults = { name: string } & Superposition & Pick<Solution, 'summary' | 'warnings' | 'shapes'>;

/** The index of the case with the lowest load factor, or else of the first. */
export function governingOf(cases: CaseResults[]): number {
  const ranks = cases.map(({ summary: { strength, buckling } }) =>
    Math.min(
      strength ? strength.first.loadFactor || -strength.first.usedBeforeLoading! : Infinity,
      buckling?.[0]?.loadFactor ?? Infinity,
    ),
  );
  return ranks.indexOf(Math.min(...ranks));
}

/** The governing case's solution, with the others. It has not converged unless they all have, since one of them might govern. */
export function withLoadCases(
  governing: Solution,
  cases: CaseResults[],
  loadings: NonNullable<Solution['loadCases']>['loadings'],
): Solution {
  const { name } = cases[governingOf(cases)];
  const short = cases.filter(
    (own) => own.name !== name && !own.summary.converged && governing.summary.converged,
  );
  const mayBuckle = cases.flatMap((own) =>
    own.warnings
      .filter(({ section }) => section && own.name !== name)
      .map((fault) => ({ ...fault, message: `In the load case "${own.name}": ${fault.message}` })),
  );
  const warnings = [
    ...governing.warnings,
    ...mayBuckle.slice(0, 5),
    ...short.map((own) => ({
      message: `The load case "${own.name}" has not converged. ${own.warnings[0].message}`,
      path: ['loadCases', own.name],
    })),
  ];
  return {
    ...governing,
    warnings,
    summary: {
      ...governing.summary,
      ...(short.length > 0 && { converged: false, accuracy: 'missed' }),
      warnings: warnings.map(({ message }) => message),
      governing: name,
      loadCases: Object.fromEntries(cases.map((own) => [own.name, own.summary])),
    },
    loadCases: {
      loadings,
      cases: Object.fromEntries(
        cases.map(({ name, amounts, fixed, warnings, shapes }) => [
          name,
          { amounts, fixed, warnings, shapes },
        ]),
      ),
    },
  };
}

/** For a method that shares nothing between load cases. */
export function oneByOne(problem: Case, solveOne: (problem: Case) => Solution): Solution {
  if (!problem.loadCases) return solveOne(problem);
  const solutions = problem.loadCases.map(({ name }) => ({ name, ...solveOne(loadCaseOf(problem, name)) }));
  const cases = solutions.map((own) => ({
    ...own,
    amounts: solutions.map((other) => Number(other === own)),
  }));
  const { summary, warnings, fields, modes, history, shapes } = solutions[governingOf(cases)];
  return withLoadCases(
    { summary, warnings, fields, modes, history, shapes },
    cases,
    solutions.map((own) => ({ fields: own.fields, modes: own.modes, history: own.history })),
  );
}
