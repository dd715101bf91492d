/** What "PGD: New Case" offers. Files are relative to the root of the package. */
// prettier-ignore
export const TEMPLATES = [
  { label: 'Laminate', detail: 'A clamped carbon panel under pressure, with a strength check', file: 'media/templates/laminate.pgd' },
  { label: 'Sandwich', detail: 'A simply supported panel with glass skins and a foam core', file: 'media/templates/sandwich.pgd' },
  { label: 'Metal plate', detail: 'A steel plate under pressure: the shortest case', file: 'media/templates/metal-plate.pgd' },
  { label: 'Load cases', detail: 'A cured panel under running loads, pressure and cold, with a table of margins', file: 'examples/load-cases.pgd' },
  { label: 'Short-beam shear', detail: 'A test coupon on two rollers, under a loading nose', file: 'examples/short-beam-shear.pgd' },
  { label: 'Cured coupon', detail: 'A cross-ply that has cooled from its cure, and is then pulled', file: 'examples/cured-coupon.pgd' },
  { label: 'Bolt in bearing', detail: 'A pin that bears in a hole, with a load that bypasses it', file: 'examples/bolt-bearing.pgd' },
  { label: 'Shear panel', detail: 'A thin carbon web that buckles before it fails', file: 'examples/shear-panel.pgd' },
  { label: 'Wrinkling sandwich', detail: 'Thin skins on a foam core, in compression', file: 'examples/wrinkling-sandwich.pgd' },
  { label: 'Vibrating cantilever', detail: 'The natural frequencies and modes of a carbon blade', file: 'examples/vibrating-cantilever.pgd' },
  { label: 'Curved beam', detail: 'The ASTM D6415 test: a bend that delaminates as it is opened', file: 'examples/curved-beam.pgd' },
  { label: 'Spring-in', detail: 'A carbon angle that closes as it cools from its cure', file: 'examples/spring-in.pgd' },
  { label: 'Wound pipe', detail: 'A glass tube with closed ends, under pressure', file: 'examples/wound-pipe.pgd' },
  { label: 'Curved panel', detail: 'A piece of a cylinder that buckles in compression', file: 'examples/curved-panel.pgd' },
  { label: 'Strip SS-SP', detail: 'Published set-up: simply supported, sine load', file: 'examples/strip-ss-sp.pgd' },
  { label: 'Strip SS-UP', detail: 'Published set-up: simply supported, uniform load', file: 'examples/strip-ss-up.pgd' },
  { label: 'Strip CC-SP', detail: 'Published set-up: clamped, sine load', file: 'examples/strip-cc-sp.pgd' },
  { label: 'Strip CC-UP', detail: 'Published set-up: clamped, uniform load', file: 'examples/strip-cc-up.pgd' },
];
