// Constants that were found by trial, not derived.

/** The energy that all further PGD modes would add, over that of one thickness solve, which is a lower bound on it. */
export const TRUNCATION_TAIL = 1.7;

/** The same for an eigenvalue, whose thickness solve has no probe of the residual and so sees less of it. */
export const EIGEN_TRUNCATION_TAIL = 3;

/** A thickness function is added when it holds this part of the residual's gain. */
export const LEAST_MODE_GAIN = 0.025;

export const MODES_PER_STEP = 4;

/** While more PGD modes are to come, an in-plane solve may leave this part of the energy that the last ones add. */
export const STEP_SLACK = 0.08;

/** A stack with more skins and cores than this starts from one warping shape, like a laminate. */
export const MOST_SUBLAMINATES = 5;

/** In a thin part, a real mode may start smaller than the noise; it outgrows it within this many iterations. */
export const MODE_EMERGENCE = 5;

/** The most that one step is taken to be of the step before, in summing those to come. */
export const SLOWEST_CONTRACTION = 0.85;

/** Eigenfunctions whose stiffnesses are within this ratio share a factor. */
export const FACTOR_SHARING = 2.5;

/** How far the subdomain of a border reaches into the stacks beside it, as a part of their decay length. */
export const BORDER_OVERLAP = 0.2;

/**
 * Each element of a ramp takes the first of these stacks that reaches its thinning. The stiffness of a wedge in its plane
 * grows as the cube of its depth, so their depths fall in a geometric series toward its tip.
 */
export const RAMP_STACKS = [
  { upTo: 0.2, thinning: 0.02 },
  { upTo: 0.7, thinning: 0.35 },
  { upTo: 0.93, thinning: 0.8 },
  { upTo: 1, thinning: 0.95 },
];

/** One factor of all the terms is taken at once when it costs no more than this many iterations. */
export const CHEAP_FACTOR = 6;

/** A ply this many times softer in shear than the stiffest is core. */
export const CORE_CONTRAST = 6;

/** The ratio of one layer's distance from a feature to the next's. */
export const GRADING = 4;

/** A long plate has at most this many times as many cells along it as across. */
export const MOST_ELONGATED = 4;

/** Layers thinner than these parts of the span would cost more in round-off than they gain. Those round a point are no slivers. */
export const THINNEST_LAYER = { line: 1e-7, point: 1e-10 };

/** Refinement stops when one factor would have more unknowns than this, rather than run for minutes. */
export const MOST_UNKNOWNS = 360_000;

/**
 * Cells narrower than this many thicknesses take their transverse stresses from Hooke's law, up to order 4.
 * A few fixed modes give Hooke's law too little to work with, until a cell is a sliver.
 */
export const NARROW_CELL = { converged: 1.5, fewModes: 0.5 };

/** A mesh counts as graded when its narrowest cell is less than this part of its widest. */
export const GRADED_MESH = 0.4;

/** The half-width of a point force's footprint, in thicknesses. */
export const FORCE_FOOTPRINT = 0.25;

/** Patches and forces whose lines along x and y cross more often than this are cheaper to mesh one by one. */
export const MOST_CROSSINGS = 9;

/** From this span over thickness, a patch's layers are so thin that they spoil the stresses where they run on beyond it. */
export const SLIVERS_FROM = 60;

/** An imported mesh of more quadrilaterals than this costs more than a new mesh of its outline. */
export const MOST_IMPORTED_CELLS = 600;

/** An error below this, relative in the energy norm, is round-off. */
export const ROUND_OFF = 1e-7;

/** What round-off leaves in the strain of a rigid motion, over its displacement divided by the thickness. */
export const STRAIN_ROUND_OFF = 1e-11;

/** Load factors within this ratio of the lowest are near-critical. */
export const NEARLY_CRITICAL = 1.2;

/** A stress below this part of the largest at its place, or in the part, is minor. */
export const MINOR_STRESS = 0.05;

/** A part that expands freely has no stress. Its errors are set against this part of the stress that it would have if it could not move. */
export const LEAST_HEAT_STRESS = 0.003;

/** The fields of the loadings are kept up to this many bytes. Any others are recovered each time that they are needed. */
export const KEPT_FIELDS = 150 * 2 ** 20;

/** The eigensolver takes this many steps before it first reconsiders its shift, and gives up after this many rounds. */
export const EIGEN_STEPS = 6;
export const EIGEN_ROUNDS = 10;

/** So many more eigenmodes than were asked for are followed, in case a finer model lowers one of them into the list. */
export const EXTRA_EIGENMODES = 2;

/**
 * A buckle turns the material far more than it strains it. One whose energy is above this part of that of its whole gradient
 * is an instability of the material, such as a surface's waves at 0.86 G, and up to this many of them are passed over.
 */
export const MATERIAL_INSTABILITY = 0.5;
export const MOST_MATERIAL_MODES = 8;

/** The iteration, and the thickness functions, may each leave this part of an eigenvalue's target. */
export const EIGENVALUE_ERROR_SHARE = 0.2;

/** An element of order p resolves a wave whose phase grows by at most this times p across it. */
export const WAVE_RESOLUTION = 1.1;

/** The stress that a geometric stiffness takes leaves out this part of it, or has this many products of each component. */
export const PRESTRESS = { leftOut: 0.02, products: 6 };

/** A sketch's in-plane solve stops at this error, or after this many iterations. Its order falls by one beyond each of these counts of cells. */
export const SKETCH = { error: 0.01, iterations: 30, cells: [60, 400] };

/** The angle that a cell of the first mesh may turn through on a bend. */
export const WIDEST_TURN = Math.PI / 4;

/** The error that leaving out modes, or ending a local iteration, may cause, in tolerances. It falls with each level. On a strip of one stack, modes cost next to nothing. */
export const TRUNCATION = { plate: 3, zonedStrip: 1, strip: 0.3 };

/** The first local solve is cheap, and what its iteration leaves would pass for an error of the next. So it leaves at most this, in tolerances. */
export const FIRST_LOCAL_ERROR = 0.5;

/**
 * The error of a local iteration is set against its correction, but against at most this part of the whole solution in the energy norm.
 * In a thin skin, the shear strain that the global elements left out can make a correction larger than the solution.
 */
export const LARGEST_CORRECTION = 0.1;

/** The first order is 2, and one more for each of these counts of elements, or of segments through the thickness, that the mesh is within. */
export const ORDER_STEPS = [30, 60, 3000];
export const THICKNESS_ORDER_STEPS = [4, 12];

/** In thicknesses: the thinnest elements of a global solve, and the longest elements in the middle of a patch. */
export const GLOBAL_LAYER = 0.5;
export const PATCH_ELEMENT = 0.75;

/** The thinnest elements of a local solve, over the distance of its value from the feature, and what each level divides them by. */
export const LOCAL_LAYER = 0.2;
export const THINNING = 1.5;

/** The thinnest elements of a resolved map, in thicknesses. */
export const MAP_LAYER = 1 / 32;

/** The solve that looks for the critical places has layers this many times too thick for a strength check, and leaves this error. */
export const SCREEN_LAYER = 3;
export const SCREEN_ACCURACY = 0.1;

/** That solve may find a load factor that is this many times too high at a corner, or too low in a slender element. */
export const SCREEN_UNCERTAINTY = 2;

/** Away from the corners, it may be off by this ratio for a kind of failure that no closer solve has checked. */
export const KIND_UNCERTAINTY = 1.35;

/** With more thickness functions than this, a local solve finds modes rather than take the whole basis. */
export const MOST_LOCAL_FUNCTIONS = 260;

/** Refinement stops after this many levels. Peaks and negligible values count only on the first few. */
export const MOST_LEVELS = 7;
export const OPTIONAL_LEVELS = 2;

/** An error bar is this many times the difference between two levels, plus this part of the tolerance for an error that both may share. */
export const SAFETY = 2;
export const LEAST_ERROR_BAR = 0.03;

/** A stress below this part of the peak in-plane stress is negligible. */
export const NEGLIGIBLE = 1e-3;

/** The least scale of a target, as a part of the peak of its kind, and the same where the kind has `vanished`. */
export const SCALE_FLOORS = { least: 0.025, vanished: 4e-3, whereVanished: 0.25 };

/** The search for the first failure may leave this relative error in its load factor. */
export const FAILURE_SEARCH = 0.003;

/** The search for the lightest design. Margins and masses are logarithms, so 0.01 is about 1 %. */
export const SIZING = {
  /** The first solves have this tolerance and this many eigenmodes, and move each variable by this on its scale. */
  survey: { tolerance: 0.05, modes: 4, step: 0.25 },
  /** The most 3D solves after those, and how many more for each variable. */
  trials: { most: 16, perVariable: 8 },
  /** The margin that a proposal aims for, and the least gain in mass, or else in margin, that is worth a solve. */
  aim: 5e-4,
  leastGain: 1.5e-3,
  leastProgress: 0.01,
  /** A lighter stack is solved even if the cheap model fails it by this much. */
  doubt: 0.01,
  /** Without a layup, a last solve tries a design that is this much lighter than the best. */
  nextLighter: 0.02,
  /** The longest step of a variable on its scale, and the numbers of plies that are tried beyond the best so far. */
  reach: 1.1,
  patience: 3,
  /** The steps of the annealing, and the margin within which a number of plies gets the longer one. */
  annealing: { rough: 1000, close: 8000 },
  near: 0.15,
  limitsAtOnce: 4,
  /** A buckling factor of more than this many times the required one is not looked for. */
  bucklingLimit: 30,
  /** The margin that is given up for plies that are spread evenly. */
  againstClustering: 0.1,
  /** The most that laminate theory's stress is multiplied by to agree with 3D. */
  mostCorrection: 3,
  /** The cheap model's error: its likely slopes, the size of the rest and the lengths over which that varies, and the scatter of one trial. */
  trend: {
    slopes: { plies: 0.3, variable: 1.5 },
    rest: 0.5,
    lengths: { plies: 4, variable: 0.7 },
    noise: { trial: 2e-4, survey: 0.01, mix: 0.2 },
  },
};

/** Newton's method for large deflection. Errors are relative, in the energy norm, and lengths are in thicknesses. */
export const NEWTON = {
  /** Beside the truncation error that is allowed. */
  accuracy: 0.02,
  mostIterations: 30,
  /** The last step may be this many times the root of the accuracy. A deflection is measured against at least this length. */
  lastStep: 1,
  leastDeflection: 1e-3,
  /** The error that a linear solve may leave in a step, its most iterations, and the number that calls for a new factor. */
  linear: 0.02,
  mostLinearIterations: 60,
  staleAfter: 25,
  /** A factor serves while the forces and the slopes change by less than this. */
  sameState: 0.05,
  /** The parts of the membrane forces that are tried in turn, for a factor with no negative pivot. */
  shares: [1, 0.85, 0.6, 0.3, 0],
  stabilityIterations: 12,
  modeIterations: 12,
  /** The first length that is tried along an unstable mode, and the distance from an unstable state that is no more than noise. */
  firstBuckle: 0.02,
  ridge: 1e-7,
  /** After that, a step is at most this part of the distance from that state. */
  fromRidge: 0.8,
  /** A shorter step needs no second-order part. */
  straight: 0.01,
  /** The most that it may deflect the part, beside the first-order part. */
  mostBend: 0.5,
  /** The least fall of the potential, beside the strain energy, that round-off lets one measure. */
  measurable: 1e-7,
};

/** The steps along a path. Deflections are beside the present one, or the thickness if that is more. */
export const PATH = {
  accuracy: 2e-3,
  /** The part of the energy that the smallest correctors may take with them. */
  leftOut: 1e-3,
  /** The first layer of a taut part is this many times √(D / N) deep. */
  tautLayer: 4,
  /** The longest step as a part of the whole, and the most that one grows on the last. */
  longest: 0.125,
  growth: 2.5,
  /** A step may change the deflection by this much, and end this far from its tangent. Newton's method gives up beyond `reach`. */
  change: 0.7,
  offTangent: 0.15,
  reach: 2.5,
  /** A change of shape that frees more than this part of the strain energy is a snap, and ends the path. */
  mostRelease: 0.03,
  /** Beside the load so far: a step this short may pass a bifurcation, and if a shorter one fails there is a limit point. */
  buckling: 0.1,
  shortest: 1e-3,
  least: 1e-9,
  /** The results at a limit point are of this part of its load. The path is followed again on at most this many finer meshes. */
  belowLimit: 0.98,
  mostLevels: 3,
  /**
   * The search for the first failure. A rough step goes at most `growth` times as far, and ends `near` a factor of 1. An estimate
   * is off by at most the part `doubt` of its distance from the last solve. Beyond `mostRotation` radians, the path is not followed.
   */
  failure: { growth: 4, near: 0.02, doubt: 0.25, mostSteps: 16, mostSolves: 4, mostRotation: 0.6 },
};
