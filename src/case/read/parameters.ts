import { childSpec } from '../schema/spec';
import { brief } from '../spelling';
import { parameterNameFault, type Scope, SIZE_NAMES } from './scope';

/** Run after every other section, since it looks at which parameters they used. */
export function checkParameters(scope: Scope, thickness: number | undefined): void {
  const parameters = scope.root.get('parameters')?.entries ?? [];
  for (const field of parameters) {
    const fault = parameterNameFault(field.name);
    if (fault) field.report('error', fault, field.key!.span);
    const value = scope.number(field);
    const size = SIZE_NAMES.includes(field.name)
      ? scope.number(scope.root.get('geometry')?.get(field.name))
      : undefined;
    const hidden = field.name === 'thickness' ? thickness : size;
    if (value !== undefined && hidden !== undefined && Math.abs(value - hidden) > 1e-9 * hidden) {
      const message = `In expressions, ${field.name} is this parameter (${brief(value)}), not the ${field.name} of the part (${brief(hidden)}). Rename it to have both.`;
      field.report('warning', message, field.key!.span);
    }
  }
  if (scope.root.diagnostics.failed) return;
  for (const field of parameters.filter(
    ({ node, name }) => node.setting && !scope.usedParameters.has(name),
  )) {
    field.warn(
      `Nothing uses the parameter ${field.name}, so setting it changes nothing.${pathHint(scope, field.name)}`,
    );
  }
}

/** For a name that was taken for a parameter, but is a key of a section. */
export function pathHint({ root }: Scope, name: string): string {
  const section = ['geometry', 'solver', 'mesh'].find((key) => childSpec(childSpec(root.spec, key), name));
  return section ? ` Did you mean ${section}.${name}?` : '';
}
