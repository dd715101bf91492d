import { workerData } from 'node:worker_threads';
import { serve } from '../workers/serve';
import { createPointSolver, type StudyPoint } from './solvePoint';
import type { StudyRow } from './table';

const solvePoint = createPointSolver(workerData.source, workerData.study);
serve<StudyPoint, StudyRow>((point, send) => send(solvePoint(point)));
