#include "sim/result/program.h"

const char *const PROGRAM_STATUS_WORDS[] = {[PROGRAM_COMPLETED] = "completed",
                                            [PROGRAM_ABORTED] = "aborted",
                                            [PROGRAM_DEADLOCKED] = "deadlocked",
                                            [PROGRAM_TIMED_OUT] = "timed_out",
                                            NULL};

const char *const ACTIVITY_WORDS[] = {[ACTIVITY_COMPUTE] = "compute",
                                      [ACTIVITY_COMMUNICATION] = "communication",
                                      [ACTIVITY_REPAIR] = "repair",
                                      [ACTIVITY_SLEEP] = "sleep",
                                      NULL};

static void describe_fault(Codec *codec, void *item)
{
    ProgramFault *fault = item;
    codec_begin(codec, CODEC_ITEM);
    fault->kind = codec_choice(codec, "kind", fault->kind, FAULT_KIND_WORDS);
    codec_number(codec, "time", &fault->time_s, NUMBER_REAL);
    place_describe(codec, &fault->where);
    codec_integer(codec, "lost_ranks", &fault->lost_ranks);
    codec_end(codec);
}

static void describe_death(Codec *codec, void *item)
{
    Death *death = item;
    codec_begin(codec, CODEC_ITEM);
    codec_integer(codec, "rank", &death->rank);
    codec_number(codec, "time", &death->time_s, NUMBER_REAL);
    codec_text(codec, "host", &death->host);
    codec_text(codec, "cause", &death->cause);
    codec_end(codec);
}

static void describe_blocked(Codec *codec, void *item)
{
    BlockedRank *blocked = item;
    codec_begin(codec, CODEC_ITEM);
    codec_integer(codec, "rank", &blocked->rank);
    codec_text(codec, "call", &blocked->call);
    codec_text(codec, "communicator", &blocked->communicator);
    codec_number(codec, "peer", &blocked->peer, NUMBER_COUNT | NUMBER_NULLABLE);
    codec_number(codec, "tag", &blocked->tag, NUMBER_COUNT | NUMBER_NULLABLE);
    codec_text(codec, "waits_for", &blocked->waits_for);
    codec_end(codec);
}

static void describe_lane(Codec *codec, void *item)
{
    Lane *lane = item;
    codec_begin(codec, CODEC_ITEM);
    codec_integer(codec, "rank", &lane->rank);
    codec_text(codec, "activity", &lane->letters);
    codec_end(codec);
}

void program_describe(Codec *codec, ProgramFigures *program)
{
    program->status = codec_choice(codec, "status", program->status, PROGRAM_STATUS_WORDS);
    codec_integer(codec, "exit_code", &program->exit_code);
    if (codec_has_value(codec, "cause", program->cause != NULL))
        codec_text(codec, "cause", &program->cause);
    codec_require(codec, "cause", program->cause || program_has_succeeded(program),
                  "must be text, since the program failed");
    codec_number(codec, "time", &program->time_s, NUMBER_REAL);
    codec_number(codec, "messages", &program->messages, NUMBER_COUNT);
    codec_number(codec, "bytes", &program->bytes, NUMBER_COUNT);
    codec_integer(codec, "spawned", &program->spawned);
    codec_integer(codec, "lost_ranks", &(int){program->death_count});
    codec_begin(codec, "breakdown");
    for (Activity activity = 0; activity < ACTIVITY_COUNT; activity++)
        codec_number(codec, ACTIVITY_WORDS[activity], &program->breakdown_s[activity], NUMBER_REAL);
    codec_end(codec);
    program->faults = codec_list(codec, "faults", program->faults, &program->fault_count,
                                 &(CodecType){describe_fault, sizeof(ProgramFault)});
    program->deaths = codec_list(codec, "deaths", program->deaths, &program->death_count,
                                 &(CodecType){describe_death, sizeof(Death)});
    program->blocked = codec_list(codec, "blocked", program->blocked, &program->blocked_count,
                                  &(CodecType){describe_blocked, sizeof(BlockedRank)});
    program->lanes = codec_list(codec, "timeline", program->lanes, &program->lane_count,
                                &(CodecType){describe_lane, sizeof(Lane)});
    if (codec_has(codec, "output", program->output != NULL))
        codec_text(codec, "output", &program->output);
}

static void describe_instant(Codec *codec, void *item)
{
    CallInstant *instant = item;
    codec_begin(codec, CODEC_ITEM);
    codec_integer(codec, "rank", &instant->rank);
    codec_number(codec, "time", &instant->time_s, NUMBER_REAL);
    codec_flag(codec, "recovery", &instant->is_recovery);
    codec_end(codec);
}

const CodecType CALL_INSTANT_FORMAT = {describe_instant, sizeof(CallInstant)};
