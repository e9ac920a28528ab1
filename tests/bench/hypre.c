/* Solves the paper's problem on a grid of 255^3 unknowns with hypre's PFMG, to a relative residual
 * of 1e-10, with two red-black sweeps before and after. Prints the number of cycles. */
#include <HYPRE_struct_ls.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { N = 256, POINTS = 7, PLANE = (N - 1) * (N - 1), RED_BLACK = 2 };

static HYPRE_Int offsets[POINTS][3] = {{0, 0, 0}, {-1, 0, 0}, {1, 0, 0}, {0, -1, 0},
                                       {0, 1, 0}, {0, 0, -1}, {0, 0, 1}};

/* Returns the right-hand side, which takes the couplings to the boundary. */
static double make_row(int x, int y, int z, double *row)
{
    double load = 0;
    row[0] = 6;
    for (int i = 1; i < POINTS; i++) {
        int at[3] = {x + offsets[i][0], y + offsets[i][1], z + offsets[i][2]};
        row[i] = at[0] % N && at[1] % N && at[2] % N ? -1 : 0;
        if (row[i] == 0)
            load += sin(M_PI * (at[0] + M_SQRT2 * at[1]) / N) * sinh(sqrt(3) * M_PI * at[2] / N);
    }
    return load;
}

static void fill(HYPRE_StructMatrix matrix, HYPRE_StructVector loads)
{
    static double rows[PLANE][POINTS];
    static double values[PLANE];
    HYPRE_Int entries[POINTS] = {0, 1, 2, 3, 4, 5, 6};
    for (int z = 1; z < N; z++) {
        for (int i = 0; i < PLANE; i++)
            values[i] = make_row(1 + i % (N - 1), 1 + i / (N - 1), z, rows[i]);
        HYPRE_Int low[3] = {1, 1, z};
        HYPRE_Int high[3] = {N - 1, N - 1, z};
        HYPRE_StructMatrixSetBoxValues(matrix, low, high, POINTS, entries, rows[0]);
        HYPRE_StructVectorSetBoxValues(loads, low, high, values);
    }
    HYPRE_StructMatrixAssemble(matrix);
    HYPRE_StructVectorAssemble(loads);
}

int main(int argc, char **argv)
{
    MPI_Init(&argc, &argv);
    HYPRE_Init();
    HYPRE_StructGrid grid = NULL;
    HYPRE_StructGridCreate(MPI_COMM_WORLD, 3, &grid);
    HYPRE_StructGridSetExtents(grid, (HYPRE_Int[]){1, 1, 1}, (HYPRE_Int[]){N - 1, N - 1, N - 1});
    HYPRE_StructGridAssemble(grid);
    HYPRE_StructStencil stencil = NULL;
    HYPRE_StructStencilCreate(3, POINTS, &stencil);
    for (int i = 0; i < POINTS; i++)
        HYPRE_StructStencilSetElement(stencil, i, offsets[i]);
    HYPRE_StructMatrix matrix = NULL;
    HYPRE_StructMatrixCreate(MPI_COMM_WORLD, grid, stencil, &matrix);
    HYPRE_StructMatrixInitialize(matrix);
    HYPRE_StructVector vectors[2];
    for (int i = 0; i < 2; i++) {
        HYPRE_StructVectorCreate(MPI_COMM_WORLD, grid, &vectors[i]);
        HYPRE_StructVectorInitialize(vectors[i]);
    }
    fill(matrix, vectors[0]);
    HYPRE_StructVectorAssemble(vectors[1]);

    HYPRE_StructSolver solver = NULL;
    HYPRE_StructPFMGCreate(MPI_COMM_WORLD, &solver);
    HYPRE_StructPFMGSetTol(solver, 1e-10);
    HYPRE_StructPFMGSetRelaxType(solver, RED_BLACK);
    HYPRE_StructPFMGSetNumPreRelax(solver, 2);
    HYPRE_StructPFMGSetNumPostRelax(solver, 2);
    HYPRE_StructPFMGSetup(solver, matrix, vectors[0], vectors[1]);
    HYPRE_Int failed = HYPRE_StructPFMGSolve(solver, matrix, vectors[0], vectors[1]);
    HYPRE_Int cycles = 0;
    HYPRE_StructPFMGGetNumIterations(solver, &cycles);
    printf("%d\n", cycles);
    HYPRE_Finalize();
    MPI_Finalize();
    return failed ? EXIT_FAILURE : EXIT_SUCCESS;
}
