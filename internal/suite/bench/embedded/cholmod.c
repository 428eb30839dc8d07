// Solves K x = 1 with CHOLMOD's default strategy, for a symmetric K in Matrix Market form,
// and prints the sizes and times under the names that Lamina's summary uses.
#include <cholmod.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static cholmod_common common;

// lap ends a phase: it stops the program if the phase failed, and returns the seconds since the last call.
static double lap(const char *phase) {
    static struct timespec last;
    struct timespec first = last;
    clock_gettime(CLOCK_MONOTONIC, &last);
    if (common.status != CHOLMOD_OK) {
        fprintf(stderr, "CHOLMOD could not %s the matrix: status %d\n", phase, common.status);
        exit(EXIT_FAILURE);
    }
    return (double)(last.tv_sec - first.tv_sec) + (double)(last.tv_nsec - first.tv_nsec) / 1e9;
}

int main(int count, char **arguments) {
    if (count != 2 || !freopen(arguments[1], "r", stdin)) {
        fprintf(stderr, "give the name of a readable Matrix Market file\n");
        return EXIT_FAILURE;
    }
    cholmod_start(&common);
    cholmod_sparse *stiffness = cholmod_read_sparse(stdin, &common);
    lap("read");
    if (stiffness->stype == 0) {
        fprintf(stderr, "the matrix is not stored as symmetric\n");
        return EXIT_FAILURE;
    }
    cholmod_factor *factor = cholmod_analyze(stiffness, &common);
    double ordering = lap("order");
    cholmod_factorize(stiffness, factor, &common);
    double factoring = lap("factor");
    cholmod_solve(CHOLMOD_A, factor, cholmod_ones(stiffness->nrow, 1, CHOLMOD_REAL, &common), &common);
    double solving = lap("solve");

    printf("{\"equations\": %zu, \"factor_nonzeros\": %.0f,\n", stiffness->nrow, common.lnz);
    printf(" \"seconds\": {\"order\": %f, \"factor\": %f, \"solve\": %f}}\n", ordering, factoring, solving);
    return EXIT_SUCCESS;
}
