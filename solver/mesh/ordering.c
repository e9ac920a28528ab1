#include "solver/mesh/ordering.h"

#include <math.h>

/* Relative to the cell's size: differences below this are ties, volumes below it are zero. */
static const double TOLERANCE = 1e-10;

typedef struct {
    double diagonal, skew;
} Score;

static Score score_order(const Point *vertices, Cell cell)
{
    Point path[3];
    for (int i = 0; i < 3; i++)
        path[i] = point_minus(vertices[cell.corner[i + 1]], vertices[cell.corner[i]]);
    Point diagonal = point_add(path[0], 1, path[2]);
    Score score = {point_dot(diagonal, diagonal), 0};
    for (int i = 0; i < 3; i++)
        score.skew += fabs(point_dot(path[i], path[(i + 1) % 3]));
    return score;
}

static bool is_better(Score a, Score b, double tie)
{
    if (fabs(a.diagonal - b.diagonal) > tie)
        return a.diagonal < b.diagonal;
    return a.skew < b.skew - tie;
}

bool ordering_improve(const Point *vertices, Cell *cell)
{
    const Cell given = *cell;
    Point corners[4];
    double longest_squared = 0;
    for (int i = 0; i < 4; i++) {
        corners[i] = vertices[given.corner[i]];
        for (int j = 0; j < i; j++) {
            Point edge = point_minus(corners[i], corners[j]);
            longest_squared = fmax(longest_squared, point_dot(edge, edge));
        }
    }
    if (!(fabs(point_determinant(corners)) > TOLERANCE * pow(longest_squared, 1.5)))
        return false;

    Score best = score_order(vertices, given);
    for (int code = 0; code < 4 * 4 * 4; code++) {
        int a = code / 16;
        int b = code / 4 % 4;
        int c = code % 4;
        if (a == b || a == c || b == c)
            continue;
        const VertexId *v = given.corner;
        Cell candidate = {{v[a], v[b], v[c], v[6 - a - b - c]}};
        Score score = score_order(vertices, candidate);
        if (is_better(score, best, TOLERANCE * longest_squared)) {
            best = score;
            *cell = candidate;
        }
    }
    return true;
}
