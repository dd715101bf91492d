/* Factorises a sum of element matrices with CHOLMOD, and prints: analysis seconds, factorisation seconds, operations,
 * and the sum of K⁻¹ 1. The file holds doubles: unknowns, elements, size; then for each element its unknowns (-1 if
 * held) and the upper triangle of its matrix by rows. */
#include <stdio.h>
#include <stdlib.h>
#include <suitesparse/cholmod.h>
#include <time.h>

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec + 1e-9 * time.tv_nsec;
}

static cholmod_sparse *read_matrix(const char *path, cholmod_common *common) {
  FILE *file = fopen(path, "rb");
  double head[3];
  if (!file || fread(head, sizeof(double), 3, file) != 3) exit(1);
  size_t unknowns = head[0], elements = head[1], size = head[2], upper = size * (size + 1) / 2;
  cholmod_triplet *entries = cholmod_allocate_triplet(unknowns, unknowns, elements * upper, -1, CHOLMOD_REAL, common);
  double *record = malloc((size + upper) * sizeof(double));
  while (fread(record, sizeof(double), size + upper, file) == size + upper) {
    const double *value = record + size;
    for (size_t i = 0; i < size; i++) {
      for (size_t j = i; j < size; j++, value++) {
        if (record[i] < 0 || record[j] < 0) continue;
        ((int *)entries->i)[entries->nnz] = record[i];
        ((int *)entries->j)[entries->nnz] = record[j];
        ((double *)entries->x)[entries->nnz++] = *value;
      }
    }
  }
  cholmod_sparse *matrix = cholmod_triplet_to_sparse(entries, 0, common);
  cholmod_free_triplet(&entries, common);
  return matrix;
}

int main(int count, char **arguments) {
  if (count != 2) return 1;
  cholmod_common common;
  cholmod_start(&common);
  common.supernodal = CHOLMOD_SUPERNODAL;
  /* The better of AMD, METIS and its own nested dissection. */
  common.nmethods = 4;
  cholmod_sparse *matrix = read_matrix(arguments[1], &common);

  double start = now();
  cholmod_factor *factor = cholmod_analyze(matrix, &common);
  double analysis = now() - start, best = 1e30;
  for (int run = 0; run < 3; run++) {
    start = now();
    cholmod_factorize(matrix, factor, &common);
    if (now() - start < best) best = now() - start;
  }
  if (common.status != CHOLMOD_OK) return 1;

  cholmod_dense *solution = cholmod_solve(CHOLMOD_A, factor, cholmod_ones(matrix->nrow, 1, CHOLMOD_REAL, &common), &common);
  double sum = 0;
  for (size_t i = 0; i < matrix->nrow; i++) sum += ((double *)solution->x)[i];
  printf("%g %g %g %.17g\n", analysis, best, common.fl, sum);
  return 0;
}
