import { describe } from 'vitest';
import { testRows } from './rows';

describe('bent parts', () =>
  testRows('curved', ['bracket.pgd', 'tube-with-a-hole.pgd', 'panel-buckling.pgd']));
