import {
  bothMeasures,
  ErrorCurve,
  type Measure,
  percent,
  runExample,
  scientific,
  type Settings,
  type Topic,
} from './data';

const GREEDY_COUNTS = [1, 2, 3, 5, 10];

const slendernesses = (curve: ErrorCurve): number[] => curve.points.map(({ x }) => x);

/** `set` lets a test run fewer points. */
export function methods(set?: Settings): Topic {
  const rows = runExample('methods', set);
  const curve = (solver: string, measure?: Measure): ErrorCurve =>
    new ErrorCurve(rows, { solver: `{method: ${solver}}` }, measure);
  const greedy = (modes: number, measure?: Measure): ErrorCurve => curve(`greedy, modes: ${modes}`, measure);
  const [block, asymptotic] = [curve('block'), curve('asymptotic')];
  const beats = (a: ErrorCurve, b: ErrorCurve): number[] =>
    slendernesses(a).filter((S) => a.size(S) < b.size(S));
  const practical = slendernesses(block).filter((S) => S <= 100);
  const [tenWins, blockWins] = [beats(greedy(10), block), beats(block, asymptotic)];
  const fewWin = [1, 2, 3, 5].some((modes) => beats(greedy(modes), block).length > 0);
  const losses = slendernesses(block).filter((S) => !tenWins.includes(S));
  return {
    name: 'methods',
    title: 'Methods against the fine reference, CC-UP',
    claims: [
      {
        expected: 'Greedy needs 5 to 10 modes to beat the block.',
        found: `In deflection, five modes or fewer ${fewWin ? 'sometimes' : 'never'} beat it. Ten do at L/t = ${tenWins.join(', ')}${losses.length > 0 ? `, but not at ${losses.join(', ')}` : ''}.`,
        holds: !fewWin && practical.every((S) => tenWins.includes(S)),
        partly: losses.length > 0,
      },
      {
        expected: 'The block beats the asymptotic solution at practical slenderness.',
        found: `It does at L/t = ${blockWins.join(', ')}. At 20 their deflections are off by ${percent(block.size(20))} and ${percent(asymptotic.size(20))}.`,
        holds: practical.every((S) => blockWins.includes(S)),
      },
    ],
    charts: bothMeasures((measure) => [
      curve('block', measure).line('block'),
      curve('asymptotic', measure).line('asymptotic'),
      ...GREEDY_COUNTS.map((modes) => greedy(modes, measure).line(`greedy, ${modes}`, true)),
    ]),
  };
}

export function blockAndGreedy(set?: Settings): Topic {
  const rows = runExample('block-and-greedy', set);
  const counts = [0, 1, 2, 3, 5];
  const curve = (modes: number, measure?: Measure): ErrorCurve =>
    new ErrorCurve(rows, { 'solver.modes': modes }, measure);
  const falls = (measure: Measure): boolean =>
    slendernesses(curve(0)).every((S) =>
      [2, 5].every((modes, k) => curve(modes, measure).size(S) < curve(2 * k, measure).size(S)),
    );
  const atTwenty = (measure: Measure): string =>
    counts.map((modes) => scientific(curve(modes, measure).size(20))).join(', ');
  return {
    name: 'block-and-greedy',
    title: 'The block with greedy modes, CC-UP',
    claims: [
      {
        expected: 'The error in deflection falls with the number of modes.',
        found: `At L/t = 20, with ${counts.join(', ')} modes: ${atTwenty('deflection')}.`,
        holds: falls('deflection'),
      },
      {
        expected: 'So does the error in strain energy.',
        found: `At L/t = 20: ${atTwenty('strainEnergy')}.`,
        holds: falls('strainEnergy'),
      },
    ],
    charts: bothMeasures((measure) =>
      counts.map((modes) =>
        curve(modes, measure).line(modes === 0 ? 'block' : `block + ${modes}`, modes % 2 === 1),
      ),
    ),
  };
}
