import { LIMITS } from '../limits';
import { type Section, whole } from './spec';

export const DEFAULT_COUNTS = { buckling: 3, vibration: 6 };

export const BUCKLING: Section = {
  kind: 'section',
  doc: 'Asks for the lowest factors on the loads at which the part buckles, and their modes.',
  snippet: '{count: ${1:3}}',
  keys: {
    count: whole(1, LIMITS.shapes, 'How many. A double value counts twice.', {
      default: `\`${DEFAULT_COUNTS.buckling}\``,
    }),
  },
};

export const VIBRATION: Section = {
  kind: 'section',
  doc: 'Asks for the lowest natural frequencies, in hertz, and their modes. Each material needs a `density`.',
  snippet: '{count: ${1:6}}',
  keys: {
    count: whole(1, LIMITS.shapes, 'How many. A double value counts twice, and rigid motions do not count.', {
      default: `\`${DEFAULT_COUNTS.vibration}\``,
    }),
    prestress: {
      kind: 'choice',
      doc: 'Whether the stress of the loads stiffens or softens the part.',
      default: '`false`',
      words: { true: 'It vibrates about its loaded state.', false: 'The loads play no part.' },
    },
  },
};
