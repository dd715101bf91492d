import { parentPort, workerData } from 'node:worker_threads';
import { createPointSolver, type Point } from './solvePoint';

const solvePoint = createPointSolver(workerData.source, workerData.study);
parentPort!.on('message', (point: Point) => parentPort!.postMessage(solvePoint(point)));
