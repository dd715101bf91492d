import { solutionOf } from '../src/fields/superpose';
import type { Point } from '../src/geometry/quadMesh';
import type { Results } from '../src/report/content';
import { EMPTY_STATE, type PanelState, type Tab } from '../src/report/messages';
import { type Component, mainDisplacement } from './quantities';

/** A height as a fraction of the thickness, from -0.5 to 0.5, so that it outlives a change of the stack. */
export interface Height {
  ratio: number;
  side: 'above' | 'below';
}

/** The magnification, and the middle of the view as fractions of the part's box. */
export interface Zoom {
  factor: number;
  middle: Point;
}

export const NO_ZOOM: Zoom = { factor: 1, middle: [0.5, 0.5] };
export const HOME_CAMERA = { turn: -0.5, tilt: 0.58, zoom: 1 };

/** What the user has chosen to look at. A new solve leaves it as it is. */
export interface Selection {
  tab: Tab;
  /** Without one, or with one that the case lacks, the governing one is shown. */
  loadCase?: string;
  shown: Component | 'loadFactor';
  height: Height;
  point?: Point;
  mesh: boolean;
  fullRange: boolean;
  /** The load factor is the lowest through the thickness, rather than that of one ply. */
  allPlies: boolean;
  plyAxes: boolean;
  plyColours: boolean;
  cutAlong: 'x' | 'y';
  zoom: Zoom;
  camera: typeof HOME_CAMERA;
  openModes: number[];
  /** The shape on show, by its place in the list of them, and whether it moves. */
  shape: number;
  animated: boolean;
  /** The multiple of the deformation that is drawn. */
  amplitude: number;
  /** The line of the case text that a report was asked to show. */
  line?: number;
  studyResult?: string;
  logX?: boolean;
  logY?: boolean;
}

const FIRST_SELECTION: Selection = {
  tab: 'summary',
  shown: 'uz',
  height: { ratio: 0.5, side: 'below' },
  mesh: false,
  fullRange: false,
  allPlies: true,
  plyAxes: false,
  plyColours: true,
  cutAlong: 'x',
  zoom: NO_ZOOM,
  camera: HOME_CAMERA,
  openModes: [0, 1],
  shape: 0,
  animated: false,
  amplitude: 1,
};

/** A part that mostly stretches has no deflection worth a first look. */
const FIRST_SHOWN = { ux: 'sxx', uy: 'syy', uz: 'uz' } as const;

export class Store {
  /** With the results of the chosen load case. */
  state = EMPTY_STATE;
  /** The run before this one, where it can share this one's axes. */
  previous?: Results;
  selection = FIRST_SELECTION;
  onChange = (): void => {};
  private received = EMPTY_STATE;
  private ofCase?: { all: Results; name: string; results?: Results };

  update(changes: Partial<PanelState>): void {
    const [before, after] = [this.state.results, changes.results];
    if (before && after && !before.summaryOnly) {
      const [one, other] = [before.solution, after.solution];
      const alike =
        one.summary.units === other.summary.units &&
        one.fields.plane.dimension === other.fields.plane.dimension;
      this.previous = alike ? before : undefined;
    }
    if (after && !before)
      this.selection = { ...this.selection, shown: FIRST_SHOWN[mainDisplacement(after.solution.summary)] };
    this.received = { ...this.received, ...changes };
    this.refresh();
  }

  select(changes: Partial<Selection>): void {
    if ('loadCase' in changes && changes.loadCase !== this.selection.loadCase) this.previous = undefined;
    this.selection = { ...this.selection, ...changes };
    this.refresh();
  }

  /** The load case whose results are on show. */
  get shownCase(): string | undefined {
    return this.state === this.received
      ? this.received.results?.solution.summary.governing
      : this.ofCase!.name;
  }

  private refresh(): void {
    const [all, name] = [this.received.results, this.selection.loadCase];
    const isOther = all && name !== undefined && name !== all.solution.summary.governing;
    if (isOther && (this.ofCase?.all !== all || this.ofCase.name !== name)) {
      const solution = solutionOf(all.solution, name);
      this.ofCase = {
        all,
        name,
        results: solution && { ...all, solution, warnings: all.caseWarnings![name] },
      };
    }
    const results = isOther && this.ofCase!.results;
    // Other theories were solved for the governing case alone.
    this.state = results ? { ...this.received, results, comparison: null } : this.received;
    this.onChange();
  }
}
