/* Points and vectors in space. */
#pragma once

typedef struct {
    double x, y, z;
} Point;

/* a + scale * b */
static inline Point point_add(Point a, double scale, Point b)
{
    return (Point){a.x + scale * b.x, a.y + scale * b.y, a.z + scale * b.z};
}

/* a - b */
static inline Point point_minus(Point a, Point b)
{
    return point_add(a, -1, b);
}

/* The scalar product. */
static inline double point_dot(Point a, Point b)
{
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

/* The vector product. */
static inline Point point_cross(Point a, Point b)
{
    return (Point){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

/* Six times the signed volume of a tetrahedron. */
static inline double point_determinant(const Point corners[4])
{
    Point normal =
        point_cross(point_minus(corners[1], corners[0]), point_minus(corners[2], corners[0]));
    return point_dot(normal, point_minus(corners[3], corners[0]));
}
