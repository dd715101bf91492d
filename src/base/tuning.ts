// Constants that were found by trial, not derived.

/** The squared error over the gain of one thickness solve, which is a lower bound on it; from trials against `direct`. */
export const TRUNCATION_TAIL = 1.7;

/** A thickness function is added when it holds this part of the residual's gain. */
export const LEAST_MODE_GAIN = 0.025;

export const MODES_PER_STEP = 4;

/** A stack with more skins and groups than this starts from one warping shape, like a laminate. */
export const MOST_SUBLAMINATES = 5;

/** In a thin part, a real mode may start smaller than the noise; it outgrows it within this many iterations. */
export const MODE_EMERGENCE = 5;

/** The most that one step is taken to be of the step before, in summing those to come. */
export const SLOWEST_CONTRACTION = 0.85;

/** Eigenfunctions whose stiffnesses are within this ratio share a factor. */
export const FACTOR_SHARING = 2.5;

/** One factor of all the terms is taken at once when it costs no more than this many iterations. */
export const CHEAP_FACTOR = 6;

/** Thickness functions are made orthogonal in (WAVENUMBER / t)² m + k, the energy of a wave as short as the finest elements. */
export const WAVENUMBER = 30;

/** A ply this many times softer in shear than the stiffest is core. */
export const CORE_CONTRAST = 6;

/** The ratio of one layer's distance from a feature to the next's. */
export const GRADING = 4.5;

/**
 * The truncation error aims at this part of the tolerance. A strip's modes cost next to nothing. A probe or a verdict in a
 * boundary layer reads stresses that come from modes with little of the energy.
 */
export const TRUNCATION_SHARE = { plate: 0.6, layer: 0.15, strip: 0.1 };

/** A long plate has at most this many times as many cells along it as across. */
export const MOST_ELONGATED = 4;

/** At a singular edge the error's energy falls as about this power of the order, so a higher order sees only a part of it. */
export const ORDER_CONVERGENCE = 2.8;

/** Layers thinner than this part of the span would cost more in round-off than they gain. */
export const THINNEST_LAYER = 1e-7;

/** A cell this much longer than wide gains nothing from a thinner layer. */
export const SLENDER_CELL = 3;

/** Refinement stops here rather than run for minutes. */
export const MOST_NODES = 60_000;

/** A smaller local error is not worth a warning. */
export const NOTABLE_LOCAL_ERROR = 0.03;

/** Refinement gives up after this many meshes. */
export const MOST_MESHES = 9;

/** The solves spent on local errors, once the part as a whole meets the tolerance. */
export const MOST_LOCAL_STEPS = 3;

/** Cells narrower than this many thicknesses take their transverse stresses from Hooke's law.
 * A few fixed modes give Hooke's law too little to work with, until a cell is a sliver. */
export const NARROW_CELL = { converged: 1.5, fewModes: 0.5 };

/** The half-width of a point force's footprint, in thicknesses. */
export const FORCE_FOOTPRINT = 0.25;

/** Cells narrower than this many thicknesses feel that a force is concentrated. */
export const FORCE_FELT = 2;
