/* The MPI that exafault simulates: most of version 3.1, and ULFM. A call that is not declared
 * here is a link error. */
#ifndef EXAFAULT_MPI_H
#define EXAFAULT_MPI_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define MPI_VERSION 3
#define MPI_SUBVERSION 1
#define EXAFAULT_SIMULATED_MPI 1

typedef int MPI_Comm, MPI_Group, MPI_Datatype, MPI_Op, MPI_Errhandler, MPI_Info, MPI_Request,
    MPI_Message, MPI_Win, MPI_File, MPI_Fint;
typedef long MPI_Aint;
typedef long long MPI_Offset, MPI_Count;

typedef struct MPI_Status {
    int MPI_SOURCE, MPI_TAG, MPI_ERROR;
    int is_cancelled;
    size_t bytes;
} MPI_Status;

typedef void MPI_User_function(void *in, void *inout, int *count, MPI_Datatype *type);
typedef void MPI_Comm_errhandler_function(MPI_Comm *comm, int *code, ...);
typedef int MPI_Comm_copy_attr_function(MPI_Comm comm, int keyval, void *state, void *value,
                                        void *copy, int *flag);
typedef int MPI_Comm_delete_attr_function(MPI_Comm comm, int keyval, void *value, void *state);

/* A handle says what it is for, so that a wrong or stale one is an error and no crash. */
#define EXAFAULT_HANDLE(kind, number) ((kind) << 26 | (number))

#define MPI_COMM_NULL 0
#define MPI_GROUP_NULL 0
#define MPI_DATATYPE_NULL 0
#define MPI_OP_NULL 0
#define MPI_ERRHANDLER_NULL 0
#define MPI_INFO_NULL 0
#define MPI_REQUEST_NULL 0
#define MPI_MESSAGE_NULL 0
#define MPI_WIN_NULL 0
#define MPI_FILE_NULL 0
#define MPI_KEYVAL_INVALID 0

#define MPI_COMM_WORLD EXAFAULT_HANDLE(1, 1)
#define MPI_COMM_SELF EXAFAULT_HANDLE(1, 2)
#define MPI_GROUP_EMPTY EXAFAULT_HANDLE(2, 1)

#define MPI_CHAR EXAFAULT_HANDLE(3, 1)
#define MPI_SIGNED_CHAR EXAFAULT_HANDLE(3, 2)
#define MPI_UNSIGNED_CHAR EXAFAULT_HANDLE(3, 3)
#define MPI_BYTE EXAFAULT_HANDLE(3, 4)
#define MPI_PACKED EXAFAULT_HANDLE(3, 5)
#define MPI_WCHAR EXAFAULT_HANDLE(3, 6)
#define MPI_SHORT EXAFAULT_HANDLE(3, 7)
#define MPI_UNSIGNED_SHORT EXAFAULT_HANDLE(3, 8)
#define MPI_INT EXAFAULT_HANDLE(3, 9)
#define MPI_UNSIGNED EXAFAULT_HANDLE(3, 10)
#define MPI_LONG EXAFAULT_HANDLE(3, 11)
#define MPI_UNSIGNED_LONG EXAFAULT_HANDLE(3, 12)
#define MPI_LONG_LONG EXAFAULT_HANDLE(3, 13)
#define MPI_UNSIGNED_LONG_LONG EXAFAULT_HANDLE(3, 14)
#define MPI_INT8_T EXAFAULT_HANDLE(3, 15)
#define MPI_UINT8_T EXAFAULT_HANDLE(3, 16)
#define MPI_INT16_T EXAFAULT_HANDLE(3, 17)
#define MPI_UINT16_T EXAFAULT_HANDLE(3, 18)
#define MPI_INT32_T EXAFAULT_HANDLE(3, 19)
#define MPI_UINT32_T EXAFAULT_HANDLE(3, 20)
#define MPI_INT64_T EXAFAULT_HANDLE(3, 21)
#define MPI_UINT64_T EXAFAULT_HANDLE(3, 22)
#define MPI_FLOAT EXAFAULT_HANDLE(3, 23)
#define MPI_DOUBLE EXAFAULT_HANDLE(3, 24)
#define MPI_LONG_DOUBLE EXAFAULT_HANDLE(3, 25)
#define MPI_C_BOOL EXAFAULT_HANDLE(3, 26)
#define MPI_C_FLOAT_COMPLEX EXAFAULT_HANDLE(3, 27)
#define MPI_C_DOUBLE_COMPLEX EXAFAULT_HANDLE(3, 28)
#define MPI_C_LONG_DOUBLE_COMPLEX EXAFAULT_HANDLE(3, 29)
#define MPI_FLOAT_INT EXAFAULT_HANDLE(3, 30)
#define MPI_DOUBLE_INT EXAFAULT_HANDLE(3, 31)
#define MPI_LONG_INT EXAFAULT_HANDLE(3, 32)
#define MPI_2INT EXAFAULT_HANDLE(3, 33)
#define MPI_SHORT_INT EXAFAULT_HANDLE(3, 34)
#define MPI_LONG_DOUBLE_INT EXAFAULT_HANDLE(3, 35)
#define MPI_LONG_LONG_INT MPI_LONG_LONG
#define MPI_AINT MPI_LONG
#define MPI_OFFSET MPI_LONG_LONG
#define MPI_COUNT MPI_LONG_LONG
#define MPI_C_COMPLEX MPI_C_FLOAT_COMPLEX
#define MPI_CXX_BOOL MPI_C_BOOL
#define MPI_CXX_FLOAT_COMPLEX MPI_C_FLOAT_COMPLEX
#define MPI_CXX_DOUBLE_COMPLEX MPI_C_DOUBLE_COMPLEX
#define MPI_CXX_LONG_DOUBLE_COMPLEX MPI_C_LONG_DOUBLE_COMPLEX
#define MPI_CHARACTER MPI_CHAR
#define MPI_INTEGER MPI_INT
#define MPI_INTEGER4 MPI_INT32_T
#define MPI_INTEGER8 MPI_INT64_T
#define MPI_2INTEGER MPI_2INT
#define MPI_REAL MPI_FLOAT
#define MPI_REAL4 MPI_FLOAT
#define MPI_REAL8 MPI_DOUBLE
#define MPI_DOUBLE_PRECISION MPI_DOUBLE
#define MPI_COMPLEX MPI_C_FLOAT_COMPLEX
#define MPI_DOUBLE_COMPLEX MPI_C_DOUBLE_COMPLEX

#define MPI_MAX EXAFAULT_HANDLE(4, 1)
#define MPI_MIN EXAFAULT_HANDLE(4, 2)
#define MPI_SUM EXAFAULT_HANDLE(4, 3)
#define MPI_PROD EXAFAULT_HANDLE(4, 4)
#define MPI_LAND EXAFAULT_HANDLE(4, 5)
#define MPI_LOR EXAFAULT_HANDLE(4, 6)
#define MPI_LXOR EXAFAULT_HANDLE(4, 7)
#define MPI_BAND EXAFAULT_HANDLE(4, 8)
#define MPI_BOR EXAFAULT_HANDLE(4, 9)
#define MPI_BXOR EXAFAULT_HANDLE(4, 10)
#define MPI_MAXLOC EXAFAULT_HANDLE(4, 11)
#define MPI_MINLOC EXAFAULT_HANDLE(4, 12)

#define MPI_ERRORS_ARE_FATAL EXAFAULT_HANDLE(5, 1)
#define MPI_ERRORS_RETURN EXAFAULT_HANDLE(5, 2)
#define MPI_ERRORS_ABORT EXAFAULT_HANDLE(5, 3)
#define MPI_INFO_ENV EXAFAULT_HANDLE(6, 1)
#define MPI_MESSAGE_NO_PROC EXAFAULT_HANDLE(8, 1)
#define MPI_TAG_UB EXAFAULT_HANDLE(9, 1)
#define MPI_HOST EXAFAULT_HANDLE(9, 2)
#define MPI_IO EXAFAULT_HANDLE(9, 3)
#define MPI_WTIME_IS_GLOBAL EXAFAULT_HANDLE(9, 4)
#define MPI_UNIVERSE_SIZE EXAFAULT_HANDLE(9, 5)
#define MPI_APPNUM EXAFAULT_HANDLE(9, 6)
#define MPI_LASTUSEDCODE EXAFAULT_HANDLE(9, 7)
#define MPI_FT EXAFAULT_HANDLE(9, 8)

#define MPI_SUCCESS 0
#define MPI_ERR_BUFFER 1
#define MPI_ERR_COUNT 2
#define MPI_ERR_TYPE 3
#define MPI_ERR_TAG 4
#define MPI_ERR_COMM 5
#define MPI_ERR_RANK 6
#define MPI_ERR_ROOT 7
#define MPI_ERR_GROUP 8
#define MPI_ERR_OP 9
#define MPI_ERR_TOPOLOGY 10
#define MPI_ERR_DIMS 11
#define MPI_ERR_ARG 12
#define MPI_ERR_UNKNOWN 13
#define MPI_ERR_TRUNCATE 14
#define MPI_ERR_OTHER 15
#define MPI_ERR_INTERN 16
#define MPI_ERR_IN_STATUS 17
#define MPI_ERR_PENDING 18
#define MPI_ERR_REQUEST 19
#define MPI_ERR_KEYVAL 20
#define MPI_ERR_NO_MEM 21
#define MPI_ERR_INFO 22
#define MPI_ERR_INFO_KEY 23
#define MPI_ERR_INFO_VALUE 24
#define MPI_ERR_INFO_NOKEY 25
#define MPI_ERR_SPAWN 26
#define MPI_ERR_UNSUPPORTED_OPERATION 27
#define MPI_ERR_PROC_FAILED 28
#define MPI_ERR_PROC_FAILED_PENDING 29
#define MPI_ERR_REVOKED 30
#define MPI_ERR_LASTCODE 30

#define MPI_PROC_NULL (-1)
#define MPI_ANY_SOURCE (-2)
#define MPI_ROOT (-3)
#define MPI_ANY_TAG (-1)
#define MPI_UNDEFINED (-32766)
#define MPI_IDENT 0
#define MPI_CONGRUENT 1
#define MPI_SIMILAR 2
#define MPI_UNEQUAL 3
#define MPI_THREAD_SINGLE 0
#define MPI_THREAD_FUNNELED 1
#define MPI_THREAD_SERIALIZED 2
#define MPI_THREAD_MULTIPLE 3
#define MPI_GRAPH 1
#define MPI_CART 2
#define MPI_DIST_GRAPH 3
#define MPI_COMM_TYPE_SHARED 1
#define MPI_ORDER_C 56
#define MPI_ORDER_FORTRAN 57
#define MPI_BSEND_OVERHEAD 96
#define MPI_MAX_PROCESSOR_NAME 256
#define MPI_MAX_LIBRARY_VERSION_STRING 256
#define MPI_MAX_ERROR_STRING 256
#define MPI_MAX_OBJECT_NAME 128
#define MPI_MAX_INFO_KEY 255
#define MPI_MAX_INFO_VAL 1024

#define MPI_BOTTOM ((void *)0)
#define MPI_IN_PLACE ((void *)1)
#define MPI_STATUS_IGNORE ((MPI_Status *)0)
#define MPI_STATUSES_IGNORE ((MPI_Status *)0)
#define MPI_ARGV_NULL ((char **)0)
#define MPI_ERRCODES_IGNORE ((int *)0)
#define MPI_COMM_NULL_COPY_FN ((MPI_Comm_copy_attr_function *)0)
#define MPI_COMM_DUP_FN ((MPI_Comm_copy_attr_function *)1)
#define MPI_COMM_NULL_DELETE_FN ((MPI_Comm_delete_attr_function *)0)

#define MPI_Aint_add(base, offset) ((MPI_Aint)(base) + (MPI_Aint)(offset))
#define MPI_Aint_diff(first, second) ((MPI_Aint)(first) - (MPI_Aint)(second))
#define MPI_Comm_c2f(comm) ((MPI_Fint)(comm))
#define MPI_Comm_f2c(comm) ((MPI_Comm)(comm))

/* The names of MPI-1. */
#define MPI_Handler_function MPI_Comm_errhandler_function
#define MPI_Errhandler_create MPI_Comm_create_errhandler
#define MPI_Errhandler_set MPI_Comm_set_errhandler
#define MPI_Errhandler_get MPI_Comm_get_errhandler
#define MPI_Attr_get MPI_Comm_get_attr
#define MPI_Address MPI_Get_address
#define MPI_Type_hvector MPI_Type_create_hvector
#define MPI_Type_hindexed MPI_Type_create_hindexed
#define MPI_Type_struct MPI_Type_create_struct

/* Charges the calling rank for so many operations, on top of what program.compute gives. */
__attribute__((visibility("default"))) void exafault_compute(double flop);

/* Declares a call under its own name, and under that of the profiling interface. */
#define EXAFAULT_CALL(type, name, parameters) \
    __attribute__((visibility("default"))) type name parameters, P##name parameters

/* The environment */
EXAFAULT_CALL(int, MPI_Init, (int *argc, char ***argv));
EXAFAULT_CALL(int, MPI_Init_thread, (int *argc, char ***argv, int required, int *provided));
EXAFAULT_CALL(int, MPI_Initialized, (int *flag));
EXAFAULT_CALL(int, MPI_Finalize, (void));
EXAFAULT_CALL(int, MPI_Finalized, (int *flag));
EXAFAULT_CALL(int, MPI_Abort, (MPI_Comm comm, int code));
EXAFAULT_CALL(int, MPI_Query_thread, (int *provided));
EXAFAULT_CALL(int, MPI_Is_thread_main, (int *flag));
EXAFAULT_CALL(int, MPI_Get_processor_name, (char *name, int *length));
EXAFAULT_CALL(int, MPI_Get_version, (int *version, int *subversion));
EXAFAULT_CALL(int, MPI_Get_library_version, (char *version, int *length));
EXAFAULT_CALL(double, MPI_Wtime, (void));
EXAFAULT_CALL(double, MPI_Wtick, (void));
EXAFAULT_CALL(int, MPI_Alloc_mem, (MPI_Aint size, MPI_Info info, void *pointer));
EXAFAULT_CALL(int, MPI_Free_mem, (void *memory));
EXAFAULT_CALL(int, MPI_Pcontrol, (int level, ...));

/* Errors */
EXAFAULT_CALL(int, MPI_Comm_create_errhandler,
              (MPI_Comm_errhandler_function * function, MPI_Errhandler *handler));
EXAFAULT_CALL(int, MPI_Comm_set_errhandler, (MPI_Comm comm, MPI_Errhandler handler));
EXAFAULT_CALL(int, MPI_Comm_get_errhandler, (MPI_Comm comm, MPI_Errhandler *handler));
EXAFAULT_CALL(int, MPI_Comm_call_errhandler, (MPI_Comm comm, int code));
EXAFAULT_CALL(int, MPI_Errhandler_free, (MPI_Errhandler * handler));
EXAFAULT_CALL(int, MPI_Error_class, (int code, int *error_class));
EXAFAULT_CALL(int, MPI_Error_string, (int code, char *text, int *length));

/* Point to point */
EXAFAULT_CALL(int, MPI_Send,
              (const void *buf, int count, MPI_Datatype type, int dest, int tag, MPI_Comm comm));
EXAFAULT_CALL(int, MPI_Ssend,
              (const void *buf, int count, MPI_Datatype type, int dest, int tag, MPI_Comm comm));
EXAFAULT_CALL(int, MPI_Bsend,
              (const void *buf, int count, MPI_Datatype type, int dest, int tag, MPI_Comm comm));
EXAFAULT_CALL(int, MPI_Rsend,
              (const void *buf, int count, MPI_Datatype type, int dest, int tag, MPI_Comm comm));
EXAFAULT_CALL(int, MPI_Isend,
              (const void *buf, int count, MPI_Datatype type, int dest, int tag, MPI_Comm comm,
               MPI_Request *request));
EXAFAULT_CALL(int, MPI_Issend,
              (const void *buf, int count, MPI_Datatype type, int dest, int tag, MPI_Comm comm,
               MPI_Request *request));
EXAFAULT_CALL(int, MPI_Ibsend,
              (const void *buf, int count, MPI_Datatype type, int dest, int tag, MPI_Comm comm,
               MPI_Request *request));
EXAFAULT_CALL(int, MPI_Irsend,
              (const void *buf, int count, MPI_Datatype type, int dest, int tag, MPI_Comm comm,
               MPI_Request *request));
EXAFAULT_CALL(int, MPI_Send_init,
              (const void *buf, int count, MPI_Datatype type, int dest, int tag, MPI_Comm comm,
               MPI_Request *request));
EXAFAULT_CALL(int, MPI_Ssend_init,
              (const void *buf, int count, MPI_Datatype type, int dest, int tag, MPI_Comm comm,
               MPI_Request *request));
EXAFAULT_CALL(int, MPI_Bsend_init,
              (const void *buf, int count, MPI_Datatype type, int dest, int tag, MPI_Comm comm,
               MPI_Request *request));
EXAFAULT_CALL(int, MPI_Rsend_init,
              (const void *buf, int count, MPI_Datatype type, int dest, int tag, MPI_Comm comm,
               MPI_Request *request));
EXAFAULT_CALL(int, MPI_Recv,
              (void *buf, int count, MPI_Datatype type, int source, int tag, MPI_Comm comm,
               MPI_Status *status));
EXAFAULT_CALL(int, MPI_Irecv,
              (void *buf, int count, MPI_Datatype type, int source, int tag, MPI_Comm comm,
               MPI_Request *request));
EXAFAULT_CALL(int, MPI_Recv_init,
              (void *buf, int count, MPI_Datatype type, int source, int tag, MPI_Comm comm,
               MPI_Request *request));
EXAFAULT_CALL(int, MPI_Start, (MPI_Request * request));
EXAFAULT_CALL(int, MPI_Startall, (int count, MPI_Request requests[]));
EXAFAULT_CALL(int, MPI_Sendrecv,
              (const void *sendbuf, int sendcount, MPI_Datatype sendtype, int dest, int sendtag,
               void *recvbuf, int recvcount, MPI_Datatype recvtype, int source, int recvtag,
               MPI_Comm comm, MPI_Status *status));
EXAFAULT_CALL(int, MPI_Sendrecv_replace,
              (void *buf, int count, MPI_Datatype type, int dest, int sendtag, int source,
               int recvtag, MPI_Comm comm, MPI_Status *status));
EXAFAULT_CALL(int, MPI_Probe, (int source, int tag, MPI_Comm comm, MPI_Status *status));
EXAFAULT_CALL(int, MPI_Iprobe, (int source, int tag, MPI_Comm comm, int *flag, MPI_Status *status));
EXAFAULT_CALL(int, MPI_Mprobe,
              (int source, int tag, MPI_Comm comm, MPI_Message *message, MPI_Status *status));
EXAFAULT_CALL(int, MPI_Improbe,
              (int source, int tag, MPI_Comm comm, int *flag, MPI_Message *message,
               MPI_Status *status));
EXAFAULT_CALL(int, MPI_Mrecv,
              (void *buf, int count, MPI_Datatype type, MPI_Message *message, MPI_Status *status));
EXAFAULT_CALL(int, MPI_Imrecv,
              (void *buf, int count, MPI_Datatype type, MPI_Message *message,
               MPI_Request *request));
EXAFAULT_CALL(int, MPI_Buffer_attach, (void *buffer, int size));
EXAFAULT_CALL(int, MPI_Buffer_detach, (void *pointer, int *size));

/* Completion */
EXAFAULT_CALL(int, MPI_Wait, (MPI_Request * request, MPI_Status *status));
EXAFAULT_CALL(int, MPI_Test, (MPI_Request * request, int *flag, MPI_Status *status));
EXAFAULT_CALL(int, MPI_Waitany,
              (int count, MPI_Request requests[], int *index, MPI_Status *status));
EXAFAULT_CALL(int, MPI_Testany,
              (int count, MPI_Request requests[], int *index, int *flag, MPI_Status *status));
EXAFAULT_CALL(int, MPI_Waitall, (int count, MPI_Request requests[], MPI_Status *statuses));
EXAFAULT_CALL(int, MPI_Testall,
              (int count, MPI_Request requests[], int *flag, MPI_Status *statuses));
EXAFAULT_CALL(int, MPI_Waitsome,
              (int count, MPI_Request requests[], int *done, int indices[], MPI_Status *statuses));
EXAFAULT_CALL(int, MPI_Testsome,
              (int count, MPI_Request requests[], int *done, int indices[], MPI_Status *statuses));
EXAFAULT_CALL(int, MPI_Request_get_status, (MPI_Request request, int *flag, MPI_Status *status));
EXAFAULT_CALL(int, MPI_Request_free, (MPI_Request * request));
EXAFAULT_CALL(int, MPI_Cancel, (MPI_Request * request));
EXAFAULT_CALL(int, MPI_Test_cancelled, (const MPI_Status *status, int *flag));
EXAFAULT_CALL(int, MPI_Get_count, (const MPI_Status *status, MPI_Datatype type, int *count));
EXAFAULT_CALL(int, MPI_Get_elements, (const MPI_Status *status, MPI_Datatype type, int *count));

/* Collectives */
EXAFAULT_CALL(int, MPI_Barrier, (MPI_Comm comm));
EXAFAULT_CALL(int, MPI_Bcast, (void *buf, int count, MPI_Datatype type, int root, MPI_Comm comm));
EXAFAULT_CALL(int, MPI_Gather,
              (const void *sendbuf, int sendcount, MPI_Datatype sendtype, void *recvbuf,
               int recvcount, MPI_Datatype recvtype, int root, MPI_Comm comm));
EXAFAULT_CALL(int, MPI_Gatherv,
              (const void *sendbuf, int sendcount, MPI_Datatype sendtype, void *recvbuf,
               const int recvcounts[], const int recvdispls[], MPI_Datatype recvtype, int root,
               MPI_Comm comm));
EXAFAULT_CALL(int, MPI_Scatter,
              (const void *sendbuf, int sendcount, MPI_Datatype sendtype, void *recvbuf,
               int recvcount, MPI_Datatype recvtype, int root, MPI_Comm comm));
EXAFAULT_CALL(int, MPI_Scatterv,
              (const void *sendbuf, const int sendcounts[], const int senddispls[],
               MPI_Datatype sendtype, void *recvbuf, int recvcount, MPI_Datatype recvtype, int root,
               MPI_Comm comm));
EXAFAULT_CALL(int, MPI_Allgather,
              (const void *sendbuf, int sendcount, MPI_Datatype sendtype, void *recvbuf,
               int recvcount, MPI_Datatype recvtype, MPI_Comm comm));
EXAFAULT_CALL(int, MPI_Allgatherv,
              (const void *sendbuf, int sendcount, MPI_Datatype sendtype, void *recvbuf,
               const int recvcounts[], const int recvdispls[], MPI_Datatype recvtype,
               MPI_Comm comm));
EXAFAULT_CALL(int, MPI_Alltoall,
              (const void *sendbuf, int sendcount, MPI_Datatype sendtype, void *recvbuf,
               int recvcount, MPI_Datatype recvtype, MPI_Comm comm));
EXAFAULT_CALL(int, MPI_Alltoallv,
              (const void *sendbuf, const int sendcounts[], const int senddispls[],
               MPI_Datatype sendtype, void *recvbuf, const int recvcounts[], const int recvdispls[],
               MPI_Datatype recvtype, MPI_Comm comm));
EXAFAULT_CALL(int, MPI_Alltoallw,
              (const void *sendbuf, const int sendcounts[], const int senddispls[],
               const MPI_Datatype sendtypes[], void *recvbuf, const int recvcounts[],
               const int recvdispls[], const MPI_Datatype recvtypes[], MPI_Comm comm));
EXAFAULT_CALL(int, MPI_Reduce,
              (const void *sendbuf, void *recvbuf, int count, MPI_Datatype type, MPI_Op op,
               int root, MPI_Comm comm));
EXAFAULT_CALL(int, MPI_Allreduce,
              (const void *sendbuf, void *recvbuf, int count, MPI_Datatype type, MPI_Op op,
               MPI_Comm comm));
EXAFAULT_CALL(int, MPI_Reduce_scatter,
              (const void *sendbuf, void *recvbuf, const int recvcounts[], MPI_Datatype type,
               MPI_Op op, MPI_Comm comm));
EXAFAULT_CALL(int, MPI_Reduce_scatter_block,
              (const void *sendbuf, void *recvbuf, int count, MPI_Datatype type, MPI_Op op,
               MPI_Comm comm));
EXAFAULT_CALL(int, MPI_Scan,
              (const void *sendbuf, void *recvbuf, int count, MPI_Datatype type, MPI_Op op,
               MPI_Comm comm));
EXAFAULT_CALL(int, MPI_Exscan,
              (const void *sendbuf, void *recvbuf, int count, MPI_Datatype type, MPI_Op op,
               MPI_Comm comm));
EXAFAULT_CALL(int, MPI_Ibarrier, (MPI_Comm comm, MPI_Request *request));
EXAFAULT_CALL(int, MPI_Ibcast,
              (void *buf, int count, MPI_Datatype type, int root, MPI_Comm comm,
               MPI_Request *request));
EXAFAULT_CALL(int, MPI_Igather,
              (const void *sendbuf, int sendcount, MPI_Datatype sendtype, void *recvbuf,
               int recvcount, MPI_Datatype recvtype, int root, MPI_Comm comm,
               MPI_Request *request));
EXAFAULT_CALL(int, MPI_Igatherv,
              (const void *sendbuf, int sendcount, MPI_Datatype sendtype, void *recvbuf,
               const int recvcounts[], const int recvdispls[], MPI_Datatype recvtype, int root,
               MPI_Comm comm, MPI_Request *request));
EXAFAULT_CALL(int, MPI_Iscatter,
              (const void *sendbuf, int sendcount, MPI_Datatype sendtype, void *recvbuf,
               int recvcount, MPI_Datatype recvtype, int root, MPI_Comm comm,
               MPI_Request *request));
EXAFAULT_CALL(int, MPI_Iscatterv,
              (const void *sendbuf, const int sendcounts[], const int senddispls[],
               MPI_Datatype sendtype, void *recvbuf, int recvcount, MPI_Datatype recvtype, int root,
               MPI_Comm comm, MPI_Request *request));
EXAFAULT_CALL(int, MPI_Iallgather,
              (const void *sendbuf, int sendcount, MPI_Datatype sendtype, void *recvbuf,
               int recvcount, MPI_Datatype recvtype, MPI_Comm comm, MPI_Request *request));
EXAFAULT_CALL(int, MPI_Iallgatherv,
              (const void *sendbuf, int sendcount, MPI_Datatype sendtype, void *recvbuf,
               const int recvcounts[], const int recvdispls[], MPI_Datatype recvtype, MPI_Comm comm,
               MPI_Request *request));
EXAFAULT_CALL(int, MPI_Ialltoall,
              (const void *sendbuf, int sendcount, MPI_Datatype sendtype, void *recvbuf,
               int recvcount, MPI_Datatype recvtype, MPI_Comm comm, MPI_Request *request));
EXAFAULT_CALL(int, MPI_Ialltoallv,
              (const void *sendbuf, const int sendcounts[], const int senddispls[],
               MPI_Datatype sendtype, void *recvbuf, const int recvcounts[], const int recvdispls[],
               MPI_Datatype recvtype, MPI_Comm comm, MPI_Request *request));
EXAFAULT_CALL(int, MPI_Ialltoallw,
              (const void *sendbuf, const int sendcounts[], const int senddispls[],
               const MPI_Datatype sendtypes[], void *recvbuf, const int recvcounts[],
               const int recvdispls[], const MPI_Datatype recvtypes[], MPI_Comm comm,
               MPI_Request *request));
EXAFAULT_CALL(int, MPI_Ireduce,
              (const void *sendbuf, void *recvbuf, int count, MPI_Datatype type, MPI_Op op,
               int root, MPI_Comm comm, MPI_Request *request));
EXAFAULT_CALL(int, MPI_Iallreduce,
              (const void *sendbuf, void *recvbuf, int count, MPI_Datatype type, MPI_Op op,
               MPI_Comm comm, MPI_Request *request));
EXAFAULT_CALL(int, MPI_Ireduce_scatter,
              (const void *sendbuf, void *recvbuf, const int recvcounts[], MPI_Datatype type,
               MPI_Op op, MPI_Comm comm, MPI_Request *request));
EXAFAULT_CALL(int, MPI_Ireduce_scatter_block,
              (const void *sendbuf, void *recvbuf, int count, MPI_Datatype type, MPI_Op op,
               MPI_Comm comm, MPI_Request *request));
EXAFAULT_CALL(int, MPI_Iscan,
              (const void *sendbuf, void *recvbuf, int count, MPI_Datatype type, MPI_Op op,
               MPI_Comm comm, MPI_Request *request));
EXAFAULT_CALL(int, MPI_Iexscan,
              (const void *sendbuf, void *recvbuf, int count, MPI_Datatype type, MPI_Op op,
               MPI_Comm comm, MPI_Request *request));
EXAFAULT_CALL(int, MPI_Reduce_local,
              (const void *sendbuf, void *recvbuf, int count, MPI_Datatype type, MPI_Op op));
EXAFAULT_CALL(int, MPI_Op_create, (MPI_User_function * function, int commutes, MPI_Op *op));
EXAFAULT_CALL(int, MPI_Op_commutative, (MPI_Op op, int *commutes));
EXAFAULT_CALL(int, MPI_Op_free, (MPI_Op * op));

/* Communicators */
EXAFAULT_CALL(int, MPI_Comm_rank, (MPI_Comm comm, int *rank));
EXAFAULT_CALL(int, MPI_Comm_size, (MPI_Comm comm, int *size));
EXAFAULT_CALL(int, MPI_Comm_group, (MPI_Comm comm, MPI_Group *group));
EXAFAULT_CALL(int, MPI_Comm_compare, (MPI_Comm first, MPI_Comm second, int *result));
EXAFAULT_CALL(int, MPI_Comm_set_name, (MPI_Comm comm, const char *name));
EXAFAULT_CALL(int, MPI_Comm_get_name, (MPI_Comm comm, char *name, int *length));
EXAFAULT_CALL(int, MPI_Comm_dup, (MPI_Comm comm, MPI_Comm *made));
EXAFAULT_CALL(int, MPI_Comm_idup, (MPI_Comm comm, MPI_Comm *made, MPI_Request *request));
EXAFAULT_CALL(int, MPI_Comm_dup_with_info, (MPI_Comm comm, MPI_Info info, MPI_Comm *made));
EXAFAULT_CALL(int, MPI_Comm_split, (MPI_Comm comm, int colour, int key, MPI_Comm *made));
EXAFAULT_CALL(int, MPI_Comm_split_type,
              (MPI_Comm comm, int kind, int key, MPI_Info info, MPI_Comm *made));
EXAFAULT_CALL(int, MPI_Comm_create, (MPI_Comm comm, MPI_Group group, MPI_Comm *made));
EXAFAULT_CALL(int, MPI_Comm_create_group,
              (MPI_Comm comm, MPI_Group group, int tag, MPI_Comm *made));
EXAFAULT_CALL(int, MPI_Comm_free, (MPI_Comm * comm));

/* Attributes */
EXAFAULT_CALL(int, MPI_Comm_create_keyval,
              (MPI_Comm_copy_attr_function * copy, MPI_Comm_delete_attr_function *drop, int *keyval,
               void *state));
EXAFAULT_CALL(int, MPI_Comm_free_keyval, (int *keyval));
EXAFAULT_CALL(int, MPI_Comm_set_attr, (MPI_Comm comm, int keyval, void *value));
EXAFAULT_CALL(int, MPI_Comm_get_attr, (MPI_Comm comm, int keyval, void *value, int *flag));
EXAFAULT_CALL(int, MPI_Comm_delete_attr, (MPI_Comm comm, int keyval));

/* Intercommunicators and spawn */
EXAFAULT_CALL(int, MPI_Comm_test_inter, (MPI_Comm comm, int *flag));
EXAFAULT_CALL(int, MPI_Comm_remote_size, (MPI_Comm comm, int *size));
EXAFAULT_CALL(int, MPI_Comm_remote_group, (MPI_Comm comm, MPI_Group *group));
EXAFAULT_CALL(int, MPI_Intercomm_create,
              (MPI_Comm comm, int leader, MPI_Comm bridge, int remote_leader, int tag,
               MPI_Comm *made));
EXAFAULT_CALL(int, MPI_Intercomm_merge, (MPI_Comm comm, int high, MPI_Comm *made));
EXAFAULT_CALL(int, MPI_Comm_spawn,
              (const char *command, char *argv[], int count, MPI_Info info, int root, MPI_Comm comm,
               MPI_Comm *made, int codes[]));
EXAFAULT_CALL(int, MPI_Comm_get_parent, (MPI_Comm * parent));
EXAFAULT_CALL(int, MPI_Comm_disconnect, (MPI_Comm * comm));

/* Groups */
EXAFAULT_CALL(int, MPI_Group_size, (MPI_Group group, int *size));
EXAFAULT_CALL(int, MPI_Group_rank, (MPI_Group group, int *rank));
EXAFAULT_CALL(int, MPI_Group_translate_ranks,
              (MPI_Group from, int count, const int ranks[], MPI_Group to, int translated[]));
EXAFAULT_CALL(int, MPI_Group_compare, (MPI_Group first, MPI_Group second, int *result));
EXAFAULT_CALL(int, MPI_Group_union, (MPI_Group first, MPI_Group second, MPI_Group *made));
EXAFAULT_CALL(int, MPI_Group_intersection, (MPI_Group first, MPI_Group second, MPI_Group *made));
EXAFAULT_CALL(int, MPI_Group_difference, (MPI_Group first, MPI_Group second, MPI_Group *made));
EXAFAULT_CALL(int, MPI_Group_incl,
              (MPI_Group group, int count, const int ranks[], MPI_Group *made));
EXAFAULT_CALL(int, MPI_Group_excl,
              (MPI_Group group, int count, const int ranks[], MPI_Group *made));
EXAFAULT_CALL(int, MPI_Group_range_incl,
              (MPI_Group group, int count, int ranges[][3], MPI_Group *made));
EXAFAULT_CALL(int, MPI_Group_range_excl,
              (MPI_Group group, int count, int ranges[][3], MPI_Group *made));
EXAFAULT_CALL(int, MPI_Group_free, (MPI_Group * group));

/* Cartesian topologies */
EXAFAULT_CALL(int, MPI_Dims_create, (int nodes, int count, int dims[]));
EXAFAULT_CALL(int, MPI_Cart_create,
              (MPI_Comm comm, int count, const int dims[], const int periods[], int reorder,
               MPI_Comm *made));
EXAFAULT_CALL(int, MPI_Cart_sub, (MPI_Comm comm, const int remains[], MPI_Comm *made));
EXAFAULT_CALL(int, MPI_Cart_coords, (MPI_Comm comm, int rank, int most, int coords[]));
EXAFAULT_CALL(int, MPI_Cart_rank, (MPI_Comm comm, const int coords[], int *rank));
EXAFAULT_CALL(int, MPI_Cart_shift, (MPI_Comm comm, int axis, int distance, int *source, int *dest));
EXAFAULT_CALL(int, MPI_Cart_get,
              (MPI_Comm comm, int most, int dims[], int periods[], int coords[]));
EXAFAULT_CALL(int, MPI_Cartdim_get, (MPI_Comm comm, int *count));
EXAFAULT_CALL(int, MPI_Topo_test, (MPI_Comm comm, int *kind));

/* Datatypes */
EXAFAULT_CALL(int, MPI_Type_contiguous, (int count, MPI_Datatype old, MPI_Datatype *made));
EXAFAULT_CALL(int, MPI_Type_vector,
              (int count, int length, int stride, MPI_Datatype old, MPI_Datatype *made));
EXAFAULT_CALL(int, MPI_Type_create_hvector,
              (int count, int length, MPI_Aint stride, MPI_Datatype old, MPI_Datatype *made));
EXAFAULT_CALL(int, MPI_Type_indexed,
              (int count, const int lengths[], const int displs[], MPI_Datatype old,
               MPI_Datatype *made));
EXAFAULT_CALL(int, MPI_Type_create_hindexed,
              (int count, const int lengths[], const MPI_Aint displs[], MPI_Datatype old,
               MPI_Datatype *made));
EXAFAULT_CALL(int, MPI_Type_create_indexed_block,
              (int count, int length, const int displs[], MPI_Datatype old, MPI_Datatype *made));
EXAFAULT_CALL(int, MPI_Type_create_hindexed_block,
              (int count, int length, const MPI_Aint displs[], MPI_Datatype old,
               MPI_Datatype *made));
EXAFAULT_CALL(int, MPI_Type_create_struct,
              (int count, const int lengths[], const MPI_Aint displs[], const MPI_Datatype types[],
               MPI_Datatype *made));
EXAFAULT_CALL(int, MPI_Type_create_subarray,
              (int count, const int sizes[], const int subsizes[], const int starts[], int order,
               MPI_Datatype old, MPI_Datatype *made));
EXAFAULT_CALL(int, MPI_Type_create_resized,
              (MPI_Datatype old, MPI_Aint lower, MPI_Aint extent, MPI_Datatype *made));
EXAFAULT_CALL(int, MPI_Type_dup, (MPI_Datatype old, MPI_Datatype *made));
EXAFAULT_CALL(int, MPI_Type_commit, (MPI_Datatype * type));
EXAFAULT_CALL(int, MPI_Type_free, (MPI_Datatype * type));
EXAFAULT_CALL(int, MPI_Type_size, (MPI_Datatype type, int *size));
EXAFAULT_CALL(int, MPI_Type_get_extent, (MPI_Datatype type, MPI_Aint *lower, MPI_Aint *extent));
EXAFAULT_CALL(int, MPI_Type_get_true_extent,
              (MPI_Datatype type, MPI_Aint *lower, MPI_Aint *extent));
EXAFAULT_CALL(int, MPI_Get_address, (const void *location, MPI_Aint *address));
EXAFAULT_CALL(int, MPI_Pack,
              (const void *buf, int count, MPI_Datatype type, void *packed, int size, int *position,
               MPI_Comm comm));
EXAFAULT_CALL(int, MPI_Unpack,
              (const void *packed, int size, int *position, void *buf, int count, MPI_Datatype type,
               MPI_Comm comm));
EXAFAULT_CALL(int, MPI_Pack_size, (int count, MPI_Datatype type, MPI_Comm comm, int *size));

/* Info */
EXAFAULT_CALL(int, MPI_Info_create, (MPI_Info * info));
EXAFAULT_CALL(int, MPI_Info_dup, (MPI_Info info, MPI_Info *made));
EXAFAULT_CALL(int, MPI_Info_free, (MPI_Info * info));
EXAFAULT_CALL(int, MPI_Info_set, (MPI_Info info, const char *key, const char *value));
EXAFAULT_CALL(int, MPI_Info_delete, (MPI_Info info, const char *key));
EXAFAULT_CALL(int, MPI_Info_get,
              (MPI_Info info, const char *key, int most, char *value, int *flag));
EXAFAULT_CALL(int, MPI_Info_get_valuelen, (MPI_Info info, const char *key, int *length, int *flag));
EXAFAULT_CALL(int, MPI_Info_get_nkeys, (MPI_Info info, int *count));
EXAFAULT_CALL(int, MPI_Info_get_nthkey, (MPI_Info info, int index, char *key));

/* User-level failure mitigation (ULFM) */
#define MPIX_ERR_PROC_FAILED MPI_ERR_PROC_FAILED
#define MPIX_ERR_PROC_FAILED_PENDING MPI_ERR_PROC_FAILED_PENDING
#define MPIX_ERR_REVOKED MPI_ERR_REVOKED
#define MPIX_FT MPI_FT

/* Programs ask for these to learn what they may call. */
#define OMPI_HAVE_MPI_EXT_FTMPI 1
#define OMPI_HAVE_MPIX_COMM_ISHRINK 1
#define OMPI_HAVE_MPIX_COMM_GET_FAILED 1
#define OMPI_HAVE_MPIX_COMM_ACK_FAILED 1

EXAFAULT_CALL(int, MPIX_Comm_revoke, (MPI_Comm comm));
EXAFAULT_CALL(int, MPIX_Comm_is_revoked, (MPI_Comm comm, int *flag));
EXAFAULT_CALL(int, MPIX_Comm_agree, (MPI_Comm comm, int *flag));
EXAFAULT_CALL(int, MPIX_Comm_iagree, (MPI_Comm comm, int *flag, MPI_Request *request));
EXAFAULT_CALL(int, MPIX_Comm_shrink, (MPI_Comm comm, MPI_Comm *made));
EXAFAULT_CALL(int, MPIX_Comm_ishrink, (MPI_Comm comm, MPI_Comm *made, MPI_Request *request));
EXAFAULT_CALL(int, MPIX_Comm_failure_ack, (MPI_Comm comm));
EXAFAULT_CALL(int, MPIX_Comm_failure_get_acked, (MPI_Comm comm, MPI_Group *group));
EXAFAULT_CALL(int, MPIX_Comm_get_failed, (MPI_Comm comm, MPI_Group *group));
EXAFAULT_CALL(int, MPIX_Comm_ack_failed, (MPI_Comm comm, int most, int *acked));

#ifdef __cplusplus
}
#endif
#endif
