/* Holds generated C and the parsers by hand to the same answers, then prints the nanoseconds that
   each takes for a frame. All are in other translation units, so none is optimised away. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "by_hand.h"

enum { ROUNDS = 101, NANOS_A_ROUND = 2000000 };

typedef struct {
  uint8_t bytes[1300];
  size_t size;
} frame;

static uint64_t memory[1024];

static frame modbus_frame(unsigned registers) {
  frame f = {{0, 1, 0, 0, 0, (uint8_t)(3 + 2 * registers), 1, 3, (uint8_t)(2 * registers)}, 9};
  for (; registers > 0; registers--, f.size += 2) memcpy(f.bytes + f.size, "\x12\x34", 2);
  return f;
}

static frame s7_frame(unsigned items) {
  unsigned length = 19 + 12 * items, parameter = 2 + 12 * items;
  frame f = {{3, 0, (uint8_t)(length >> 8), (uint8_t)length, 2, 0xF0, 0x80, 0x32, 1, 0, 0, 0, 1,
              (uint8_t)(parameter >> 8), (uint8_t)parameter, 0, 0, 4, (uint8_t)items}, 19};
  for (; items > 0; items--, f.size += 12)
    memcpy(f.bytes + f.size, "\x12\x0A\x10\x02\0\x04\0\x01\x84\0\0\x20", 12);
  return f;
}

/* For a field of the two messages in `m`. */
#define SAME(field) (m[0].field == m[1].field)

/* Generated code also takes other messages, which the parsers by hand refuse. */
static bool modbus_agrees(const frame *f, bool cut) {
  modbus_arena arena = {memory, sizeof memory, 0};
  modbus_TcpFrame m[2];
  modbus_result results[2];
  bare_reply bare;
  modbus_status status = modbus_TcpFrame_parse(f->bytes, f->size, true, &arena, &m[0], &results[0]);
  modbus_status by_hand = modbus_by_hand(f->bytes, f->size, &arena, &m[1], &results[1]);
  if (modbus_bare(f->bytes, f->size, &bare) != by_hand) return false;
  if (cut) return status == modbus_NEEDS_MORE && by_hand == status;
  if (status != modbus_OK || m[0].pdu->which != modbus_ReadReply) return by_hand != modbus_OK;
  return by_hand == modbus_OK && results[0].size == results[1].size && SAME(transactionId) && SAME(length) &&
         SAME(unit) && SAME(pdu->which) && SAME(pdu->failed) && SAME(pdu->function) && SAME(pdu->reads) &&
         SAME(pdu->as.ReadReply.byteCount) && SAME(pdu->as.ReadReply.data.size) &&
         (bare.byte_count == 0 || SAME(pdu->as.ReadReply.data.data));
}

static bool is_read_request(const s7_Tpdu *tpdu) {
  const s7_S7Message *job = tpdu->message;
  if (!job || job->which != s7_Job || job->as.Job.data) return false;
  if (job->as.Job.parameter->which != s7_ReadRequest) return false;
  s7_Item_array items = job->as.Job.parameter->as.ReadRequest.items;
  for (size_t i = 0; i < items.count; i++)
    if (items.items[i].which != s7_AnyItem) return false;
  return true;
}

#define HEADER payload->header
#define JOB payload->message
#define PARAMETER JOB->as.Job.parameter
#define ITEMS PARAMETER->as.ReadRequest.items
#define ITEM ITEMS.items[i]

static bool s7_agrees(const frame *f, bool cut) {
  s7_arena arena = {memory, sizeof memory, 0};
  s7_TPKTPacket m[2];
  s7_result results[2];
  bare_request bare;
  s7_status status = s7_TPKTPacket_parse(f->bytes, f->size, &arena, &m[0], &results[0]);
  s7_status by_hand = s7_by_hand(f->bytes, f->size, &arena, &m[1], &results[1]);
  if (s7_bare(f->bytes, f->size, &bare) != by_hand) return false;
  if (cut) return status == s7_NEEDS_MORE && by_hand == status;
  if (status != s7_OK || !is_read_request(m[0].payload)) return by_hand != s7_OK;
  bool same = by_hand == s7_OK && results[0].size == results[1].size && SAME(has_reserved) && SAME(reserved) &&
              SAME(length) && SAME(payload->headerLength) && SAME(payload->rest.size) && SAME(HEADER->which) &&
              SAME(HEADER->code) && SAME(HEADER->as.DataTransfer.last) && SAME(HEADER->as.DataTransfer.number) &&
              SAME(JOB->which) && SAME(JOB->kind) && SAME(JOB->has_reserved) && SAME(JOB->reserved) &&
              SAME(JOB->reference) && SAME(JOB->as.Job.parameterLength) && SAME(JOB->as.Job.dataLength) &&
              SAME(JOB->as.Job.data) && SAME(PARAMETER->which) && SAME(PARAMETER->function) &&
              SAME(PARAMETER->as.ReadRequest.itemCount) && SAME(ITEMS.count);
  for (size_t i = 0; same && i < bare.item_count; i++)
    same = SAME(ITEM.which) && SAME(ITEM.length) && SAME(ITEM.syntax) && SAME(ITEM.as.AnyItem.element) &&
           SAME(ITEM.as.AnyItem.count) && SAME(ITEM.as.AnyItem.block) && SAME(ITEM.as.AnyItem.area) &&
           SAME(ITEM.as.AnyItem.address);
  return same;
}

static void require(bool holds, const char *name, const char *what, size_t at) {
  if (holds) return;
  fprintf(stderr, "%s: the parsers disagree on %s at byte %zu\n", name, what, at);
  exit(1);
}

/* Every truncation, and every value of every byte: alone, and with more input behind the frame. */
static void compare(const char *name, frame whole, bool (*agrees)(const frame *, bool)) {
  for (size_t at = 0; at < whole.size; at++) {
    frame f = whole;
    f.size = at;
    require(agrees(&f, true), name, "a truncation", at);
    for (unsigned i = 0; i < 2 * 256; i++) {
      f.size = i < 256 ? whole.size : sizeof f.bytes;
      f.bytes[at] = (uint8_t)i;
      require(agrees(&f, false), name, "a mutation", at);
    }
  }
}

static bool run_modbus_generated(const frame *f) {
  modbus_arena arena = {memory, sizeof memory, 0};
  modbus_TcpFrame m;
  modbus_result result;
  return !modbus_TcpFrame_parse(f->bytes, f->size, true, &arena, &m, &result) &&
         m.pdu->as.ReadReply.data.data[1] == 0x34;
}

static bool run_modbus_by_hand(const frame *f) {
  modbus_arena arena = {memory, sizeof memory, 0};
  modbus_TcpFrame m;
  modbus_result result;
  return !modbus_by_hand(f->bytes, f->size, &arena, &m, &result) && m.pdu->as.ReadReply.data.data[1] == 0x34;
}

static bool run_modbus_bare(const frame *f) {
  bare_reply m;
  return !modbus_bare(f->bytes, f->size, &m) && m.data[1] == 0x34;
}

static bool run_s7_generated(const frame *f) {
  s7_arena arena = {memory, sizeof memory, 0};
  s7_TPKTPacket m;
  s7_result result;
  return !s7_TPKTPacket_parse(f->bytes, f->size, &arena, &m, &result) && m.ITEMS.items[9].as.AnyItem.address == 0x20;
}

static bool run_s7_by_hand(const frame *f) {
  s7_arena arena = {memory, sizeof memory, 0};
  s7_TPKTPacket m;
  s7_result result;
  return !s7_by_hand(f->bytes, f->size, &arena, &m, &result) && m.ITEMS.items[9].as.AnyItem.address == 0x20;
}

static bool run_s7_bare(const frame *f) {
  bare_request m;
  return !s7_bare(f->bytes, f->size, &m) && m.items[9].address == 0x20;
}

typedef bool (*parser)(const frame *);

static double nanos(parser parse, const frame *f, long calls) {
  struct timespec start, end;
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &start);
  for (long i = 0; i < calls; i++)
    if (!parse(f)) exit(1);
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &end);
  return (1e9 * (double)(end.tv_sec - start.tv_sec) + (double)(end.tv_nsec - start.tv_nsec)) / (double)calls;
}

/* The three take turns, and each keeps the processor time of its best round. */
static void race(const char *name, frame f, const parser parsers[3]) {
  long calls = (long)(NANOS_A_ROUND / nanos(parsers[0], &f, 10000));
  double best[3] = {1e9, 1e9, 1e9};
  for (int turn = 0; turn < 3 * ROUNDS; turn++) {
    double each = nanos(parsers[turn % 3], &f, calls);
    if (each < best[turn % 3]) best[turn % 3] = each;
  }
  printf("%s %.2f %.2f %.2f\n", name, best[0], best[1], best[2]);
}

int main(void) {
  const parser modbus[] = {run_modbus_generated, run_modbus_by_hand, run_modbus_bare};
  const parser s7[] = {run_s7_generated, run_s7_by_hand, run_s7_bare};
  compare("modbus", modbus_frame(125), modbus_agrees);
  compare("s7", s7_frame(10), s7_agrees);
  race("modbus", modbus_frame(125), modbus);
  race("s7", s7_frame(10), s7);
  race("s7x10", s7_frame(100), s7);
  return 0;
}
