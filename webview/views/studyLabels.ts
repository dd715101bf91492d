import type { Setting, Study } from '../../src/case/case';
import type { StudyRow } from '../../src/study/table';
import { type Child, h, table } from '../ui/dom';
import { short } from '../ui/format';

/** A longer value, such as a list of loads, would not fit under the axis or in the legend. */
const MOST_CHARACTERS = { axis: 20, legend: 36 };

type Variables = Pick<Study, 'variables'>;

function isLong(variable: Study['variables'][number], { variables }: Variables): boolean {
  const most = MOST_CHARACTERS[variable === variables[0] ? 'axis' : 'legend'];
  return variable.values.some((value) => typeof value === 'string' && value.length > most);
}

/** A variable's long values go by their number in its list, and `valueKey` spells them out. */
export function withShortValues<T extends Variables>(study: T): T {
  const variables = study.variables.map((variable) =>
    isLong(variable, study)
      ? { ...variable, values: variable.values.map((_, k) => `no. ${k + 1}`) }
      : variable,
  );
  return { ...study, variables };
}

export function settingText(name: string, value: Setting, study?: Variables | null): string {
  const variable = study?.variables.find((candidate) => candidate.name === name);
  const index = variable && isLong(variable, study!) ? variable.values.indexOf(value) : -1;
  return index >= 0 ? `no. ${index + 1}` : typeof value === 'number' ? short(value, 5) : String(value);
}

export function describeSettings(set: StudyRow['set'], study?: Variables | null): string {
  return Object.entries(set)
    .map(([name, value]) => `${name} = ${settingText(name, value, study)}`)
    .join(', ');
}

export function valueKey({ variables }: Variables): Child {
  const rows = variables
    .filter((variable) => isLong(variable, { variables }))
    .flatMap(({ name, values }) =>
      values.map((value, k) => [`${name} no. ${k + 1}`, h('code', {}, String(value))]),
    );
  return rows.length > 0 && table('value-key', [], rows);
}
