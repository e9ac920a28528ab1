#include "solver/mesh/plan.h"

#include "solver/support/memory.h"

#include <stdlib.h>

typedef enum { STAYS, SHARE_OUT, SHARE_IN, TOTAL_OUT, TOTAL_IN } Passage;

/* A request for room in the buffer. Both ends of a message sort its items by cell and part. */
typedef struct {
    Passage passage;
    Rank peer;
    CellId cell;
    Part part;
    int container, share;
} Booking;

typedef struct {
    const Layout *layout;
    Rank rank;
    const CellId *local_cells;
    Plan plan;
    Booking *bookings;
    int booking_count;
} Builder;

static void book(Builder *builder, Passage passage, Rank peer, int container, int share)
{
    const Share *item = &builder->plan.shares[share];
    *APPEND(builder->bookings, builder->booking_count) =
        (Booking){passage, peer, item->cell, item->part, container, share};
}

static Rank rank_of_share(const Builder *builder, int share)
{
    return builder->layout->rank_of[builder->plan.shares[share].cell];
}

static CellPart *local_part(const Builder *builder, const Share *share)
{
    int cell = sorted_find(builder->local_cells, builder->plan.cell_count, share->cell);
    return cell < 0 ? NULL : &builder->plan.cells[cell].parts[share->part];
}

static bool rank_came_before(const Builder *builder, int first_share, int share)
{
    for (int earlier = first_share; earlier < share; earlier++)
        if (rank_of_share(builder, earlier) == rank_of_share(builder, share))
            return true;
    return false;
}

static void book_container(Builder *builder, int dimension, int index, Rank destination)
{
    const Container *container = &builder->plan.containers[dimension][index];
    int first = container->first_share;
    for (int share = first; share < first + container->share_count; share++) {
        Rank rank = rank_of_share(builder, share);
        if (rank == builder->rank) {
            book(builder, destination == rank ? STAYS : SHARE_OUT, destination, index, share);
        } else if (container->summed_here) {
            book(builder, SHARE_IN, rank, index, share);
            if (dimension != FACE && !rank_came_before(builder, first, share))
                book(builder, TOTAL_OUT, rank, index, first);
        }
    }
    if (!container->summed_here)
        book(builder, TOTAL_IN, destination, index, first);
}

static void add_container(Builder *builder, const PlannedCell *cell, Part part, const Star *star)
{
    Plan *plan = &builder->plan;
    const Mesh *mesh = builder->layout->mesh;
    int dimension = part_dimension(part);
    int index = plan->container_count[dimension];
    Container *container = APPEND(plan->containers[dimension], plan->container_count[dimension]);
    container->first_share = plan->share_count;
    for (int i = 0; i < star->count; i++) {
        Neighbour other = star->items[i];
        if (!part_within(part, other.shared) || builder->layout->rank_of[other.cell] == NO_RANK)
            continue;
        Share *share = APPEND(plan->shares, plan->share_count);
        share->cell = other.cell;
        share->part = mesh_same_part(mesh, cell->id, part, other.cell);
        container->share_count++;
        CellPart *local = local_part(builder, share);
        if (local) {
            local->container = index;
            local->orientation = mesh_orientation(mesh, share->cell, share->part);
        }
    }
    container->owned = rank_of_share(builder, container->first_share) == builder->rank;
    container->is_fixed = !parts_hold(cell->sharing.unknown, part);
    container->summed_here = container->owned || dimension == FACE;

    /* A part's rim has smaller part numbers, so those containers exist by now. */
    for (int side = 0; dimension > VERTEX && side <= dimension; side++) {
        Part rim = part & ~(1U << cell->parts[part].orientation.corner[side]);
        container->rim[side] =
            parts_hold(cell->sharing.unknown, rim) ? cell->parts[rim].container : -1;
    }
    book_container(builder, dimension, index, cell->sharing.destination[part]);
}

static int compare_bookings(const void *left, const void *right)
{
    const Booking *a = left;
    const Booking *b = right;
    if (a->passage != b->passage)
        return a->passage < b->passage ? -1 : 1;
    if (a->peer != b->peer)
        return a->peer < b->peer ? -1 : 1;
    if (a->cell != b->cell)
        return a->cell < b->cell ? -1 : 1;
    return (int)a->part - (int)b->part;
}

static void add_to_message(Plan *plan, const Booking *booking, bool starts_message)
{
    Phase phase = booking->passage >= TOTAL_OUT ? PHASE_TOTALS : PHASE_SHARES;
    if (starts_message)
        *APPEND(plan->messages[phase], plan->message_count[phase]) = (PlannedMessage){
            .peer = booking->peer,
            .outgoing = booking->passage == SHARE_OUT || booking->passage == TOTAL_OUT,
            .start = plan->buffer,
        };
    PlannedMessage *message = &plan->messages[phase][plan->message_count[phase] - 1];
    message->length.count[part_dimension(booking->part)]++;
}

/* Shares sort before totals, so a total's source has its place when it is forwarded. */
static void assign_slot(Builder *builder, const Booking *booking)
{
    Plan *plan = &builder->plan;
    int dimension = part_dimension(booking->part);
    Container *container = &plan->containers[dimension][booking->container];
    Share *share = &plan->shares[booking->share];
    if (booking->passage == TOTAL_IN) {
        container->total = plan->buffer;
    } else if (booking->passage == TOTAL_OUT) {
        *APPEND(plan->forwards, plan->forward_count) =
            (Forward){dimension, container->total, plan->buffer};
    } else {
        share->slot = plan->buffer;
        if (booking->share == container->first_share)
            container->total = plan->buffer;
        CellPart *local = local_part(builder, share);
        if (local)
            local->slot = plan->buffer;
    }
    plan->buffer.count[dimension]++;
}

Plan plan_create(const Layout *layout, Rank rank)
{
    Builder builder = {.layout = layout, .rank = rank};
    Plan *plan = &builder.plan;
    builder.local_cells = layout_cells(layout, rank, &plan->cell_count);
    plan->cells = NEW(PlannedCell, plan->cell_count);

    Star star = {0};
    for (int i = 0; i < plan->cell_count; i++) {
        PlannedCell *cell = &plan->cells[i];
        cell->id = builder.local_cells[i];
        cell->sharing = layout_sharing(layout, cell->id, &star);
        for (Part part = PART_FIRST; part < PART_CELL; part++)
            if (parts_hold(cell->sharing.shared & cell->sharing.leading, part))
                add_container(&builder, cell, part, &star);
    }
    free(star.items);

    if (builder.booking_count > 0)
        qsort(builder.bookings, (size_t)builder.booking_count, sizeof(Booking), compare_bookings);
    for (int i = 0; i < builder.booking_count; i++) {
        const Booking *booking = &builder.bookings[i];
        if (booking->passage != STAYS)
            add_to_message(plan, booking,
                           i == 0 || booking[-1].passage != booking->passage ||
                               booking[-1].peer != booking->peer);
        assign_slot(&builder, booking);
    }
    free(builder.bookings);
    return *plan;
}

void plan_clear(Plan *plan)
{
    free(plan->cells);
    free(plan->shares);
    free(plan->forwards);
    for (int dimension = VERTEX; dimension <= FACE; dimension++)
        free(plan->containers[dimension]);
    for (int phase = 0; phase < PHASE_COUNT; phase++)
        free(plan->messages[phase]);
    *plan = (Plan){0};
}

static PeerTraffic *traffic_with(RankTraffic *traffic, Rank peer)
{
    for (int i = 0; i < traffic->count; i++)
        if (traffic->peers[i].peer == peer)
            return &traffic->peers[i];
    if (traffic->count == traffic->capacity) {
        traffic->capacity = 2 * traffic->capacity + 16;
        traffic->peers =
            memory_resized(traffic->peers, (size_t)traffic->capacity, sizeof *traffic->peers);
    }
    traffic->peers[traffic->count] = (PeerTraffic){.peer = peer};
    return &traffic->peers[traffic->count++];
}

void plan_traffic(const Layout *layout, Rank rank, RankTraffic *traffic)
{
    traffic->count = 0;
    int cell_count = 0;
    const CellId *cells = layout_cells(layout, rank, &cell_count);
    for (int i = 0; i < cell_count; i++) {
        Sharing sharing = layout_sharing(layout, cells[i], &traffic->star);
        for (Part part = PART_FIRST; part < PART_CELL; part++) {
            if (!parts_hold(sharing.shared, part) || sharing.destination[part] == rank)
                continue;
            PeerTraffic *peer = traffic_with(traffic, sharing.destination[part]);
            int dimension = part_dimension(part);
            peer->shares.count[dimension]++;
            peer->totals.count[dimension] += dimension != FACE && parts_hold(sharing.leading, part);
        }
    }
}

void plan_traffic_clear(RankTraffic *traffic)
{
    free(traffic->peers);
    free(traffic->star.items);
    *traffic = (RankTraffic){0};
}
