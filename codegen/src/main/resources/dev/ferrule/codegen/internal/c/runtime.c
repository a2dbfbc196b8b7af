/* With everything inlined into a FLAT function, the cursor stays in registers. -Os turns that off. */
#if defined __GNUC__ && defined __OPTIMIZE__ && !defined __OPTIMIZE_SIZE__
#define INLINE inline __attribute__((always_inline))
#define FLAT __attribute__((flatten))
#define RARE __attribute__((noinline, cold))
#define KEEP() __asm__("")
#else
#define INLINE inline
#define FLAT
#define RARE
#define KEEP()
#endif

#define MAX_BYTES (SIZE_MAX / 16 < 0x8000000 ? SIZE_MAX / 16 : 0x8000000)

#define MAX_DEPTH 100

#define MAX_IDLE_STEPS 0x40000

/* Marks a code that no entry of its enum has. */
#define UNLISTED (INT64_C(1) << 40)

/* Where reading or writing stands. Positions count bits. */
typedef struct {
  const uint8_t *data;
  size_t pos, end;
  size_t used; /* of the arena */
  const struct stuffed *inside;
  unsigned depth;
  bool bounded; /* Reading: a stated length set the end. Writing: the end is known. */
  bool little;
} cursor;

struct $_io {
  cursor at;
  uint8_t *memory; /* The arena, or the output. */
  size_t room;
  uint32_t idle;
  bool writing, checked;
  bool doubted; /* Only parsing the output can tell whether it gives the message back. */
  $_status status;
  $_result result;
  size_t (*locate)(const struct stuffed *, size_t);
};

/* A message's place in the nearest counted array. */
typedef struct {
  int64_t index;
  bool last;
} place;

/* Calling this tells the compiler to move a path out of the way. */
static RARE void rarely(void) {
  KEEP();
}

static bool fail($_io *io, $_status status, size_t bit, const char *field, const char *reason) {
  rarely();
  io->status = status;
  io->result.bit = io->at.inside ? io->locate(io->at.inside, bit) : bit;
  io->result.field = field;
  io->result.reason = reason;
  return false;
}

static bool fail_at($_io *io, size_t bit, const char *reason) {
  return fail(io, io->writing ? $_INVALID : $_MALFORMED, bit, NULL, reason);
}

static bool refuse($_io *io, const char *reason) {
  return fail_at(io, io->at.pos, reason);
}

/* Names the field of a failure, unless one further in is named. */
static bool failed_in($_io *io, const char *field) {
  if (!io->result.field) io->result.field = field;
  return false;
}

static bool refuse_in($_io *io, const char *field, const char *reason) {
  return refuse(io, reason) || failed_in(io, field);
}

static INLINE $_status finish($_io *io, bool done, $_result *result) {
  io->result.size = done ? (io->at.pos + 7) / 8 : 0;
  if (result) *result = io->result;
  return done ? $_OK : io->status;
}

static INLINE bool begin_reading($_io *io, const uint8_t *data, size_t size, const $_arena *arena) {
  io->at.data = data ? data : (const uint8_t *)""; /* Even adding 0 to NULL is undefined. */
  io->at.end = size * 8;
  if (arena) {
    io->memory = (uint8_t *)arena->memory;
    io->room = arena->size;
    /* Every allocation is a multiple of 8 bytes, so this aligns them all. */
    io->at.used = arena->used + ((0 - ((uintptr_t)io->memory + arena->used)) & 7);
  }
  return size <= MAX_BYTES || fail(io, $_OVER_LIMIT, 0, NULL, "the input is too long");
}

static void begin_writing($_io *io, uint8_t *out, size_t capacity) {
  io->at.data = io->memory = out;
  io->room = capacity < MAX_BYTES ? capacity : MAX_BYTES;
  io->writing = io->checked = true;
}

/* For what only writing can measure: a writer on the memory that is still free. */
static $_io scratch(const $_io *io) {
  $_io trial = {0};
  size_t used = io->writing ? (io->at.pos + 7) / 8 : io->at.used;
  if (used > io->room) used = io->room;
  begin_writing(&trial, io->memory ? io->memory + used : NULL, io->room - used);
  trial.checked = false;
  return trial;
}

/* A reader of what has been written. Its arena is the rest of the buffer. */
static $_io reader_of(const $_io *io) {
  $_io reader = {0};
  $_arena rest = {io->memory, io->room, (io->at.pos + 7) / 8};
  begin_reading(&reader, io->memory, rest.used, &rest);
  return reader;
}

static bool adopt($_io *io, const $_io *trial, bool done) {
  return done || fail(io, trial->status, io->at.pos, trial->result.field, trial->result.reason);
}

static INLINE size_t remaining(const $_io *io) {
  return io->at.end - io->at.pos;
}

static bool shortage($_io *io) {
  return io->at.bounded
             ? fail(io, $_PAST_LENGTH, io->at.pos, NULL, "runs past the stated length")
             : fail(io, $_NEEDS_MORE, io->at.pos, NULL, "needs more bytes");
}

static INLINE bool has(const $_io *io, size_t bits) {
  return io->at.pos + bits <= io->at.end;
}

static INLINE bool need($_io *io, size_t bits) {
  return has(io, bits) || (shortage(io), false);
}

static INLINE bool need_bytes($_io *io, int64_t count) {
  return count < 0 || ((uint64_t)count <= MAX_BYTES && has(io, 8 * (size_t)count)) || (shortage(io), false);
}

static INLINE const uint8_t *here(const $_io *io) {
  return io->at.data + io->at.pos / 8;
}

/* Moves over bits that are known to be there, and gives the byte in which they begin. */
static INLINE const uint8_t *advance($_io *io, size_t bits) {
  const uint8_t *p = here(io);
  io->at.pos += bits;
  return p;
}

static INLINE uint16_t big16(const uint8_t *p) {
  return (uint16_t)((unsigned)p[0] << 8 | p[1]);
}

static INLINE uint32_t big24(const uint8_t *p) {
  return (uint32_t)p[0] << 16 | big16(p + 1);
}

static INLINE uint32_t big32(const uint8_t *p) {
  return (uint32_t)big16(p) << 16 | big16(p + 2);
}

static INLINE uint64_t big64(const uint8_t *p) {
  return (uint64_t)big32(p) << 32 | big32(p + 4);
}

static INLINE uint16_t little16(const uint8_t *p) {
  return (uint16_t)((unsigned)p[1] << 8 | p[0]);
}

static INLINE uint32_t little24(const uint8_t *p) {
  return (uint32_t)p[2] << 16 | little16(p);
}

static INLINE uint32_t little32(const uint8_t *p) {
  return (uint32_t)little16(p + 2) << 16 | little16(p);
}

static INLINE uint64_t little64(const uint8_t *p) {
  return (uint64_t)little32(p + 4) << 32 | little32(p);
}

static INLINE uint64_t bits_at(const uint8_t *data, size_t pos, unsigned bits) {
  const uint8_t *p = data + pos / 8;
  unsigned got = 8 - pos % 8;
  uint64_t value = *p++ & 0xFFu >> pos % 8;
  if (got >= bits) return value >> (got - bits);
  for (; got + 8 <= bits; got += 8) value = value << 8 | *p++;
  return got == bits ? value : value << (bits - got) | *p >> (8 - (bits - got));
}

/* One of several fields that are read with one bounds check. A constant has a `reason`. */
typedef struct {
  const char *name;
  unsigned bits;
  $_status status;
  uint64_t constant;
  const char *reason;
} run_field;

typedef struct {
  const run_field *field;
  size_t pos;
} run_fault;

static RARE run_fault first_fault(const run_field *field, const uint8_t *data, size_t pos, size_t end) {
  for (; pos + field->bits <= end; pos += field++->bits)
    if (field->reason && bits_at(data, pos, field->bits) != field->constant) break;
  return (run_fault){field, pos};
}

/* Fails as if the fields had been read one by one: at a wrong constant, or where the input ends. */
static bool cut_short($_io *io, const run_field *fields) {
  run_fault fault = first_fault(fields, io->at.data, io->at.pos, io->at.end);
  io->at.pos = fault.pos;
  if (!has(io, fault.field->bits)) return shortage(io) || failed_in(io, fault.field->name);
  return fail(io, fault.field->status, fault.pos, fault.field->name, fault.field->reason);
}

/* The caller has made sure that the bits are there. */
static INLINE uint64_t take($_io *io, unsigned bits) {
  io->at.pos += bits;
  return bits_at(io->at.data, io->at.pos - bits, bits);
}

static uint64_t take_low_first($_io *io, unsigned bits) {
  uint64_t value = 0;
  for (unsigned i = 0; i < bits; i++, io->at.pos++)
    value |= (uint64_t)(io->at.data[io->at.pos / 8] >> io->at.pos % 8 & 1) << i;
  return value;
}

static INLINE uint64_t swap_bytes(uint64_t raw, unsigned bits) {
  uint64_t value = 0;
  for (; bits > 0; bits -= 8, raw >>= 8) value = value << 8 | (raw & 0xFF);
  return value;
}

static INLINE uint64_t in_order(const $_io *io, uint64_t raw, unsigned bits) {
  return io->at.little ? swap_bytes(raw, bits) : raw;
}

static INLINE uint64_t low_bits(uint64_t value, unsigned bits) {
  return bits >= 64 ? value : value & ((UINT64_C(1) << bits) - 1);
}

static INLINE int64_t extend_sign(uint64_t raw, unsigned bits) {
  uint64_t sign = UINT64_C(1) << (bits - 1);
  return (int64_t)((low_bits(raw, bits) ^ sign) - sign);
}

static INLINE bool fits(int64_t value, unsigned bits, bool is_signed) {
  uint64_t raw = (uint64_t)value;
  return bits >= 64 || (is_signed ? extend_sign(raw, bits) == value : raw >> bits == 0);
}

static bool aligned($_io *io) {
  return io->at.pos % 8 == 0 || refuse(io, "expected the start of a byte");
}

static INLINE void *allocate($_io *io, size_t count, size_t each) {
  size_t start = io->at.used, size = (count * each + 7) / 8 * 8;
  if (!io->memory || count > SIZE_MAX / 4 / each || start + size > io->room) {
    fail(io, $_NO_ROOM, io->at.pos, NULL, "the arena is full");
    return NULL;
  }
  io->at.used = start + size;
  return io->memory + start;
}

/* Makes room for one more element. Capacities are powers of two, so they need not be kept. */
static void *grow($_io *io, void *items, size_t count, size_t each) {
  if ((count & (count - 1)) != 0) return items;
  uint8_t *larger = allocate(io, count == 0 ? 1 : 2 * count, each);
  for (size_t i = 0; larger && i < count * each; i++) larger[i] = ((const uint8_t *)items)[i];
  return larger;
}

static INLINE size_t at_most(int64_t count, size_t limit) {
  return count <= 0 ? 0 : (uint64_t)count < limit ? (size_t)count : limit;
}

static INLINE size_t position_after(const $_io *io, int64_t bytes) {
  return io->at.pos + 8 * at_most(bytes, MAX_BYTES + 1);
}

static bool idle($_io *io) {
  return ++io->idle <= MAX_IDLE_STEPS ||
         fail(io, $_OVER_LIMIT, io->at.pos, NULL, "too many steps consumed nothing");
}

static bool descend($_io *io) {
  return ++io->at.depth <= MAX_DEPTH ||
         fail(io, $_OVER_LIMIT, io->at.pos, NULL, "types nest too deeply");
}

static bool skip_bytes($_io *io, int64_t count) {
  if (!need_bytes(io, count)) return false;
  io->at.pos = position_after(io, count);
  return true;
}

/* Forgets a failure of up to the given kind, and goes back to where an optional began. */
static bool roll_back($_io *io, const cursor *start, $_status mildest, $_status worst) {
  if (io->status < mildest || io->status > worst) return false;
  io->at = *start;
  io->status = $_OK;
  io->result = ($_result){0};
  return idle(io);
}

static bool comes_next(const $_io *io, const char *bytes, size_t size) {
  if (size > remaining(io) / 8) return false;
  for (size_t i = 0; i < size; i++)
    if (bits_at(io->at.data, io->at.pos + 8 * i, 8) != (uint8_t)bytes[i]) return false;
  return true;
}

static bool skip_if($_io *io, const char *bytes, size_t size) {
  return comes_next(io, bytes, size) && skip_bytes(io, (int64_t)size);
}

typedef struct {
  size_t end;
  bool bounded;
} window;

static INLINE bool open_window($_io *io, int64_t size, window *outer) {
  *outer = (window){io->at.end, io->at.bounded};
  if (size < 0) return refuse(io, "expected a size of 0 or more");
  if (!need_bytes(io, size)) return false;
  io->at.end = io->at.pos + 8 * (size_t)size;
  io->at.bounded = true;
  return true;
}

static bool expect_size($_io *io, bool known, int64_t size, window *outer) {
  *outer = (window){io->at.end, io->at.bounded};
  io->at.bounded = known && io->checked;
  if (io->at.bounded && (uint64_t)size > MAX_BYTES) return refuse(io, "its stated size is impossible");
  io->at.end = position_after(io, size);
  return true;
}

static INLINE bool close_window($_io *io, window outer) {
  if (io->at.bounded && io->at.pos != io->at.end) return refuse(io, "it misses its stated size");
  io->at.end = outer.end;
  io->at.bounded = outer.bounded;
  return true;
}

static bool copy_bytes($_io *io, $_bytes *bytes) {
  uint8_t *copy = allocate(io, bytes->size, 1);
  for (size_t i = 0; copy && i < bytes->size; i++) copy[i] = (uint8_t)take(io, 8);
  bytes->data = copy;
  return copy != NULL;
}

/* A negative count means none. */
static INLINE bool read_bytes($_io *io, int64_t count, $_bytes *bytes) {
  if (!need_bytes(io, count)) return false;
  *bytes = ($_bytes){here(io), count < 0 ? 0 : (size_t)count};
  if (io->at.pos % 8 != 0 && count > 0) return copy_bytes(io, bytes);
  io->at.pos += 8 * bytes->size;
  return true;
}

static bool same_bytes(const void *a, size_t a_size, const void *b, size_t b_size) {
  if (a_size != b_size) return false;
  for (size_t i = 0; i < a_size; i++)
    if (((const uint8_t *)a)[i] != ((const uint8_t *)b)[i]) return false;
  return true;
}

static bool same_text($_text a, $_text b) {
  return same_bytes(a.data, a.size, b.data, b.size);
}

static bool no_room($_io *io) {
  return fail(io, $_NO_ROOM, io->at.pos, NULL, "the buffer is full");
}

/* A writer has no arena, and gives up the end of its buffer. */
static bool join_text($_io *io, $_text a, $_text b, $_text *joined) {
  size_t size = a.size + b.size;
  if (io->writing && (!io->memory || size > io->room - (io->at.pos + 7) / 8)) return no_room(io);
  char *data = io->writing ? (char *)io->memory + (io->room -= size) : allocate(io, size, 1);
  for (size_t i = 0; data && i < size; i++) data[i] = i < a.size ? a.data[i] : b.data[i - a.size];
  *joined = ($_text){data, size};
  return data != NULL;
}

static bool put($_io *io, unsigned bits, uint64_t raw) {
  if (bits > io->room * 8 - io->at.pos) return no_room(io);
  while (bits > 0) {
    unsigned vacant = 8 - io->at.pos % 8, taken = bits < vacant ? bits : vacant;
    uint8_t *byte = io->memory + io->at.pos / 8;
    bits -= taken;
    *byte = (uint8_t)((vacant == 8 ? 0 : *byte) | low_bits(raw >> bits, taken) << (vacant - taken));
    io->at.pos += taken;
  }
  return true;
}

static bool put_low_first($_io *io, unsigned bits, uint64_t raw) {
  if (bits > io->room * 8 - io->at.pos) return no_room(io);
  for (; bits > 0; bits--, raw >>= 1, io->at.pos++) {
    uint8_t *byte = io->memory + io->at.pos / 8;
    *byte = (uint8_t)((io->at.pos % 8 == 0 ? 0 : *byte) | (raw & 1) << io->at.pos % 8);
  }
  return true;
}

static bool put_bytes($_io *io, const void *bytes, size_t size) {
  for (size_t i = 0; i < size; i++)
    if (!put(io, 8, ((const uint8_t *)bytes)[i])) return false;
  return true;
}

static bool is_length($_io *io, int64_t bits) {
  return (uint64_t)bits <= 8 * (uint64_t)MAX_BYTES || refuse(io, "the length is impossible");
}

static bool expect_end($_io *io, int64_t bits) {
  io->at.end = 8 * at_most((bits + 7) / 8, MAX_BYTES);
  io->at.bounded = true;
  return is_length(io, bits);
}

static bool is_as_measured($_io *io, int64_t bits) {
  return (int64_t)io->at.pos == bits || refuse(io, "the message is not as long as it measures");
}

/* Signed overflow is undefined in C, and wraps in MSpec. */
static INLINE int64_t wrapped_sum(int64_t a, int64_t b) {
  return (int64_t)((uint64_t)a + (uint64_t)b);
}

static INLINE int64_t wrapped_difference(int64_t a, int64_t b) {
  return (int64_t)((uint64_t)a - (uint64_t)b);
}

static INLINE int64_t wrapped_product(int64_t a, int64_t b) {
  return (int64_t)((uint64_t)a * (uint64_t)b);
}

static INLINE int64_t quotient(int64_t a, int64_t b) {
  return b == -1 ? wrapped_difference(0, a) : a / b;
}

static INLINE int64_t modulo(int64_t a, int64_t b) {
  return b == -1 ? 0 : a % b;
}

static INLINE int64_t shift_left(int64_t a, int64_t b) {
  return (int64_t)((uint64_t)a << (b & 63));
}

static INLINE int64_t shift_right(int64_t a, int64_t b) {
  return a < 0 ? ~(~a >> (b & 63)) : a >> (b & 63);
}

static INLINE int64_t at_least_zero(int64_t a) {
  return a < 0 ? 0 : a;
}

static INLINE int64_t saturate(int64_t a) {
  return a < 0 ? INT64_MAX : a;
}

static INLINE int64_t whole_bytes(int64_t bits) {
  return (bits + 7) / 8;
}

static double power(double base, int64_t exponent) {
  double result = 1;
  for (int64_t left = exponent; left != 0; left /= 2, base *= base)
    if (left % 2 != 0) result *= base;
  return exponent < 0 ? 1 / result : result;
}

static bool is_integer_range(double value) {
  return value > -0x1p63 && value < 0x1p63;
}

static int64_t ceiling(double value) {
  return (int64_t)value + ((double)(int64_t)value < value);
}

static bool is_float_range(double value) {
  return value - value != 0 || (value > -0x1.ffffffp127 && value < 0x1.ffffffp127);
}

typedef union {
  uint32_t raw;
  float value;
} single_bits;

typedef union {
  uint64_t raw;
  double value;
} double_bits;

/* As records compare in Java: all NaNs are alike, and the two zeros are not. */
static bool same_real(double a, double b) {
  return (a != a && b != b) || (double_bits){.value = a}.raw == (double_bits){.value = b}.raw;
}

static float to_half(uint64_t raw) {
  uint32_t exponent = raw >> 10 & 0x1F, fraction = raw & 0x3FF;
  single_bits size = {(exponent == 0x1F ? 0xFF : exponent + 112) << 23 | fraction << 13};
  if (exponent == 0) size.value = (float)fraction * 0x1p-24f;
  size.raw |= (uint32_t)(raw & 0x8000) << 16;
  return size.value;
}

static bool of_half($_io *io, double value, uint64_t *raw) {
  uint32_t bits = (single_bits){.value = (float)value}.raw, fraction = bits >> 13 & 0x3FF;
  int exponent = (int)(bits >> 23 & 0xFF) - 127;
  *raw = bits >> 16 & 0x8000;
  if (exponent == 128) {
    *raw |= 0x7C00 | (value != value && fraction == 0 ? 0x200 : fraction);
    return true;
  }
  if (exponent < -14) exponent = -14;
  double scaled = (value < 0 ? -value : value) * power(2, 10 - exponent);
  uint32_t whole = (uint32_t)scaled;
  whole += scaled - whole > 0.5 || (scaled - whole == 0.5 && whole % 2 == 1);
  whole += (uint32_t)(exponent + 14) << 10;
  *raw |= whole;
  return whole < 0x7C00 || refuse(io, "the value does not fit float 16");
}

static float to_knx(uint64_t raw) {
  int64_t mantissa = extend_sign((raw >> 4 & 0x800) | (raw & 0x7FF), 12);
  return (float)((double)shift_left(mantissa, raw >> 11 & 0xF) / 100);
}

static bool of_knx($_io *io, double value, uint64_t *raw) {
  for (unsigned exponent = 0; exponent < 16 && is_integer_range(value * 200); exponent++) {
    int64_t mantissa = -ceiling(-(value * 100 / (1u << exponent) + 0.5));
    *raw = ((uint64_t)mantissa & 0x800) << 4 | exponent << 11 | ((uint64_t)mantissa & 0x7FF);
    if (fits(mantissa, 12, true)) return true;
  }
  return refuse(io, "the value does not fit a KNX float");
}

typedef enum { NO_SIGN, SIGN_FIRST, SIGN_LAST } bcd_sign;

static bool to_bcd($_io *io, uint64_t raw, unsigned bits, bcd_sign sign, int64_t *value) {
  unsigned last = raw & 0xF, left = bits;
  bool minus = sign == SIGN_FIRST ? raw >> (bits - 4) == 0xF : sign == SIGN_LAST && (last == 0xB || last == 0xD);
  bool valid = sign != SIGN_LAST || last > 9;
  if (sign == SIGN_LAST) raw >>= 4;
  if (sign == SIGN_LAST || minus) left -= 4;
  for (*value = 0; left > 0; left -= 4) {
    unsigned digit = raw >> (left - 4) & 0xF;
    valid = valid && digit <= 9;
    *value = *value * 10 + digit;
  }
  if (minus) *value = -*value;
  return valid || fail_at(io, io->at.pos - bits, "expected BCD digits");
}

static bool of_bcd($_io *io, int64_t value, unsigned bits, bcd_sign sign, uint64_t *raw) {
  uint64_t size = value < 0 ? 0 - (uint64_t)value : (uint64_t)value;
  unsigned shift = sign == SIGN_LAST ? 4 : 0;
  *raw = sign != SIGN_LAST ? 0 : value < 0 ? 0xD : 0xC;
  if (sign == SIGN_FIRST && value < 0) *raw = UINT64_C(0xF) << (bits -= 4);
  for (; shift < bits; shift += 4, size /= 10) *raw |= size % 10 << shift;
  return (size == 0 && (value >= 0 || sign != NO_SIGN)) || refuse(io, "the value does not fit its digits");
}

static int hex_value(unsigned c) {
  if (c >= '0' && c <= '9') return (int)c - '0';
  return (c | 0x20) >= 'a' && (c | 0x20) <= 'f' ? (int)(c | 0x20) - 'a' + 10 : -1;
}

static char hex_digit(uint64_t value) {
  return "0123456789ABCDEF"[value & 0xF];
}

static bool to_digits($_io *io, uint64_t raw, unsigned bits, $_text *text) {
  char *digits = allocate(io, bits / 4, 1);
  for (unsigned i = bits / 4; digits && i > 0; raw >>= 4) digits[--i] = hex_digit(raw);
  *text = ($_text){digits, bits / 4};
  return digits != NULL;
}

static bool of_digits($_io *io, $_text text, unsigned bits, uint64_t *raw) {
  *raw = 0;
  if (text.size != bits / 4) return refuse(io, "the number of digits is wrong");
  for (size_t i = 0; i < text.size; i++) {
    int digit = hex_value((uint8_t)text.data[i]);
    if (digit < 0) return refuse(io, "expected digits of 0 to 9 or A to F");
    *raw = *raw << 4 | (unsigned)digit;
  }
  return true;
}

static bool read_high_first($_io *io, unsigned bits, bool is_signed, int64_t *value) {
  size_t start = io->at.pos;
  if (!need(io, 8)) return false;
  uint64_t group = take(io, 8);
  *value = is_signed ? extend_sign(group, 7) : (int64_t)(group & 0x7F);
  for (unsigned used = 7; group > 0x7F; used += 7) {
    if (used >= bits || !fits(*value, bits - 7, is_signed)) return fail_at(io, start, "the number is too long");
    if (!need(io, 8)) return false;
    group = take(io, 8);
    *value = shift_left(*value, 7) | (int64_t)(group & 0x7F);
  }
  return true;
}

static bool read_low_first($_io *io, unsigned bits, bool is_signed, int64_t *value) {
  size_t start = io->at.pos;
  *value = 0;
  for (unsigned used = 0; used < bits; used += 7) {
    if (!need(io, 8)) return false;
    uint64_t group = take(io, 8);
    int64_t part = is_signed && group <= 0x7F ? extend_sign(group, 7) : (int64_t)(group & 0x7F);
    *value |= shift_left(part, used);
    if (group > 0x7F) continue;
    if (fits(part, bits - used, is_signed)) return true;
    break;
  }
  return fail_at(io, start, "the number is too long");
}

static unsigned groups_of(int64_t value, bool is_signed) {
  unsigned count = 1;
  while (!fits(value, 7 * count, is_signed)) count++;
  return count;
}

static bool put_groups($_io *io, int64_t value, bool is_signed, bool low_first) {
  unsigned count = groups_of(value, is_signed);
  for (unsigned i = 0; i < count; i++) {
    unsigned shift = 7 * (low_first ? i : count - 1 - i);
    uint64_t group = is_signed ? (uint64_t)shift_right(value, shift) : (uint64_t)value >> shift;
    if (!put(io, 8, (group & 0x7F) | (i + 1 < count ? 0x80 : 0))) return false;
  }
  return true;
}

static bool is_blank(uint8_t c) {
  return (c >= 9 && c <= 13) || (c >= 28 && c <= 32);
}

static bool read_decimal($_io *io, size_t count, unsigned bits, bool is_signed, int64_t *value) {
  size_t start = io->at.pos, i = 0;
  uint64_t size = 0;
  $_bytes text;
  if (!read_bytes(io, (int64_t)count, &text)) return false;
  while (i < count && is_blank(text.data[i])) i++;
  while (i < count && is_blank(text.data[count - 1])) count--;
  bool minus = is_signed && i < count && text.data[i] == '-';
  if (minus || (i < count && text.data[i] == '+')) i++;
  bool valid = i < count;
  for (; valid && i < count; i++) {
    unsigned digit = text.data[i] - (unsigned)'0';
    valid = digit <= 9 && size <= (UINT64_MAX - digit) / 10;
    size = size * 10 + digit;
  }
  *value = (int64_t)(minus ? 0 - size : size);
  valid = valid && (!is_signed || size <= (uint64_t)INT64_MAX + minus) && fits(*value, bits, is_signed);
  return valid || fail_at(io, start, "expected decimal digits that fit");
}

static unsigned decimal_length(int64_t value, bool is_signed) {
  bool minus = is_signed && value < 0;
  unsigned count = 1u + minus;
  for (uint64_t size = minus ? 0 - (uint64_t)value : (uint64_t)value; size > 9; size /= 10) count++;
  return count;
}

static bool put_decimal($_io *io, int64_t value, bool is_signed, unsigned width) {
  bool minus = is_signed && value < 0;
  uint64_t size = minus ? 0 - (uint64_t)value : (uint64_t)value;
  unsigned count = decimal_length(value, is_signed);
  char digits[21];
  for (unsigned i = count; i > 0; size /= 10) digits[--i] = hex_digit(size % 10);
  if (minus) digits[0] = '-';
  for (; width > count; width--)
    if (!put(io, 8, '0')) return false;
  return put_bytes(io, digits, count);
}

typedef enum { UTF_8, ASCII, ISO_8859_1, WINDOWS_1252, UTF_16BE, UTF_16LE } charset;

/* What Windows-1252 has from 0x80 on; 0 for nothing. */
static const uint16_t WINDOWS_SIGNS[32] = {
    0x20AC, 0,      0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
    0x2039, 0x0152, 0,      0x017D, 0,      0,      0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
    0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0,      0x017E, 0x0178};

/* Takes one character off the text. Gives 0 for NUL, and -1 for what is no character. */
static int32_t next_character($_bytes *text, charset set) {
  const uint8_t *p = text->data;
  size_t length = 1;
  int32_t c = p[0];
  if (set >= UTF_16BE) {
    int high = set == UTF_16LE;
    if (text->size < 2) return c == 0 ? 0 : -1;
    c = (int32_t)p[high] << 8 | p[!high];
    length = c >> 10 == 0x36 && text->size >= 4 && p[2 + high] >> 2 == 0x37 ? 4 : 2;
    if (length == 4) c = 0x10000 + ((c & 0x3FF) << 10 | (p[2 + high] & 3) << 8 | p[2 + !high]);
  } else if (set == UTF_8 && c >= 0x80) {
    length = c >= 0xF0 ? 4 : c >= 0xE0 ? 3 : 2;
    if (c < 0xC2 || c > 0xF4 || text->size < length) return -1;
    c &= 0x7F >> length;
    for (size_t i = 1; i < length; i++) {
      if (p[i] >> 6 != 2) return -1;
      c = c << 6 | (p[i] & 0x3F);
    }
    if (c < (length == 4 ? 0x10000 : length == 3 ? 0x800 : 0x80)) return -1;
  } else if (set == ASCII && c >= 0x80) {
    return -1;
  } else if (set == WINDOWS_1252 && c >> 5 == 4) {
    c = WINDOWS_SIGNS[c - 0x80] ? (int32_t)WINDOWS_SIGNS[c - 0x80] : -1;
  }
  *text = ($_bytes){p + length, text->size - length};
  return c > 0x10FFFF || (c >= 0xD800 && c <= 0xDFFF) ? -1 : c;
}

/* Gives the number of bytes, or 0 if the set lacks the character. */
static size_t encode_character(int32_t c, charset set, uint8_t *out) {
  if (set >= UTF_16BE) {
    if (c > 0xFFFF) return encode_character(0xD7C0 + (c >> 10), set, out) + encode_character(0xDC00 + (c & 0x3FF), set, out + 2);
    out[set == UTF_16LE] = (uint8_t)(c >> 8);
    out[set != UTF_16LE] = (uint8_t)c;
    return 2;
  }
  if (set == UTF_8 && c >= 0x80) {
    size_t length = c > 0xFFFF ? 4 : c > 0x7FF ? 3 : 2;
    for (size_t i = length - 1; i > 0; i--, c >>= 6) out[i] = (uint8_t)(0x80 | (c & 0x3F));
    out[0] = (uint8_t)(0xF00 >> length | c);
    return length;
  }
  for (unsigned i = 0; set == WINDOWS_1252 && i < 32; i++) {
    out[0] = (uint8_t)(0x80 + i);
    if (WINDOWS_SIGNS[i] == c) return 1;
  }
  out[0] = (uint8_t)c;
  return c < 0x80 || (c <= 0xFF && (set == ISO_8859_1 || (set == WINDOWS_1252 && c >= 0xA0)));
}

/* Converts up to the first NUL, or only measures if `out` is NULL. Gives -1 if it cannot. */
static int64_t recode($_bytes text, charset from, charset to, uint8_t *out) {
  int64_t size = 0;
  uint8_t discarded[4];
  for (int32_t c; text.size > 0 && (c = next_character(&text, from)) != 0;) {
    size_t length = c < 0 ? 0 : encode_character(c, to, out ? out + size : discarded);
    if (length == 0) return -1;
    size += (int64_t)length;
  }
  return size;
}

static bool read_text($_io *io, int64_t bits, charset set, $_text *text) {
  size_t start = io->at.pos;
  $_bytes bytes;
  if (bits < 0 || bits % 8 != 0) return refuse(io, "text takes whole bytes");
  if (!read_bytes(io, bits / 8, &bytes)) return false;
  int64_t size = recode(bytes, set, UTF_8, NULL);
  if (size < 0) return fail_at(io, start, "the text is not in its encoding");
  *text = ($_text){(const char *)bytes.data, (size_t)size};
  if (set <= ASCII || size == 0) return true;
  uint8_t *converted = allocate(io, text->size, 1);
  text->data = (const char *)converted;
  return converted && recode(bytes, set, UTF_8, converted) == size;
}

static bool text_bits($_io *io, $_text text, charset set, int64_t *bits) {
  $_bytes bytes = {(const uint8_t *)text.data, text.size};
  *bits = 8 * recode(bytes, UTF_8, set, NULL);
  return (*bits >= 0 && recode(bytes, UTF_8, UTF_8, NULL) == (int64_t)text.size) ||
         refuse(io, "the text holds a NUL, or cannot be written in its encoding");
}

static bool put_text($_io *io, $_text text, charset set, int64_t bits) {
  int64_t used;
  uint8_t encoded[4];
  if (!text_bits(io, text, set, &used)) return false;
  if (bits % 8 != 0 || used > bits) return refuse(io, "the text does not fit its field");
  for ($_bytes left = {(const uint8_t *)text.data, text.size}; left.size > 0;)
    if (!put_bytes(io, encoded, encode_character(next_character(&left, UTF_8), set, encoded))) return false;
  for (; used < bits; used += 8)
    if (!put(io, 8, 0)) return false;
  return true;
}

static int64_t utf16_length($_text text) {
  return recode(($_bytes){(const uint8_t *)text.data, text.size}, UTF_8, UTF_16BE, NULL) / 2;
}

/* A checksum under way. A CRC goes bit by bit, which needs no table, in the high bits of `state`. */
typedef struct {
  enum { CHECK_CRC, CHECK_SUM, CHECK_LRC, CHECK_XOR } kind;
  unsigned width;
  uint64_t poly, state;
  bool reflect_in, reflect_out;
  uint64_t xor_out;
} digest;

static uint64_t reflect(uint64_t raw, unsigned bits) {
  uint64_t value = 0;
  for (; bits > 0; bits--, raw >>= 1) value = value << 1 | (raw & 1);
  return value;
}

static void digest_byte(digest *sum, uint64_t byte) {
  if (sum->kind != CHECK_CRC) {
    sum->state = sum->kind == CHECK_XOR ? sum->state ^ byte : sum->state + byte;
    return;
  }
  sum->state ^= (sum->reflect_in ? reflect(byte, 8) : byte) << 56;
  for (int i = 0; i < 8; i++) sum->state = sum->state << 1 ^ (sum->state >> 63 ? sum->poly : 0);
}

static void digest_bytes(digest *sum, $_bytes bytes) {
  for (size_t i = 0; i < bytes.size; i++) digest_byte(sum, bytes.data[i]);
}

static bool digest_span($_io *io, digest *sum, int64_t from, int64_t to) {
  if (from < 0 || from > to || (to - from) % 8 != 0) return refuse(io, "a checksum covers whole bytes");
  for (; from < to; from += 8) digest_byte(sum, bits_at(io->at.data, (size_t)from, 8));
  return true;
}

static int64_t digest_value(const digest *sum) {
  if (sum->kind != CHECK_CRC) return (int64_t)(sum->kind == CHECK_LRC ? (0 - sum->state) & 0xFF : sum->state);
  return (int64_t)((sum->reflect_out ? reflect(sum->state, 64) : sum->state >> (64 - sum->width)) ^ sum->xor_out);
}

/* How a field's content lies on the wire. */
typedef struct {
  enum { AS_IT_IS, AS_HEX, AS_COBS, AS_ESCAPES, AS_BLOCKS } stuffing;
  const char *delimiter;
  size_t delimiter_size, step;
  bool owned;
  uint8_t escape, mask;
  const char *pairs; /* Each escaped byte, and its code. */
  size_t pairs_size, block_size;
  unsigned check_bits;
  bool check_little;
  digest check;
} framing;

/* Takes content as it is unstuffed: to count it, copy it, sum it or find a byte of it. */
typedef struct {
  size_t count, wanted;
  size_t wanted_start, wanted_end;
  uint8_t *copy;
  digest *sum;
} sink;

static void pour(sink *to, uint64_t byte, size_t start, size_t end) {
  if (to->copy) to->copy[to->count] = (uint8_t)byte;
  if (to->sum) digest_byte(to->sum, byte);
  if (to->count++ == to->wanted) {
    to->wanted_start = start;
    to->wanted_end = end;
  }
}

static int look_up(const framing *how, uint64_t byte, size_t side) {
  for (size_t i = 0; i < how->pairs_size; i += 2)
    if ((uint8_t)how->pairs[i + side] == byte) return (uint8_t)how->pairs[i + 1 - side];
  return -1;
}

static uint64_t block_check(const framing *how, const digest *sum) {
  uint64_t check = low_bits((uint64_t)digest_value(sum), how->check_bits);
  return how->check_little ? swap_bytes(check, how->check_bits) : check;
}

static bool unstuff_block($_io *io, const framing *how, size_t left, sink *to) {
  digest sum = how->check;
  for (size_t i = 0; i < left && i < how->block_size; i++) {
    if (!need(io, 8)) return false;
    uint64_t byte = take(io, 8);
    digest_byte(&sum, byte);
    pour(to, byte, io->at.pos - 8, io->at.pos);
  }
  if (!need(io, how->check_bits)) return false;
  return take(io, how->check_bits) == block_check(how, &sum) ||
         fail_at(io, io->at.pos - how->check_bits, "the block checksum is wrong");
}

static bool unstuff_group($_io *io, bool *zero_owed, sink *to) {
  for (uint64_t i = 0, count = 1; i < count; i++) {
    if (!need(io, 8)) return false;
    uint64_t byte = take(io, 8);
    if (byte == 0) return fail_at(io, io->at.pos - 8, "found a zero inside a COBS group");
    if (i > 0 || *zero_owed) pour(to, i > 0 ? byte : 0, io->at.pos - 8, io->at.pos);
    if (i == 0) count = byte;
    *zero_owed = count < 0xFF;
  }
  return true;
}

static bool unstuff_byte($_io *io, const framing *how, sink *to) {
  size_t start = io->at.pos;
  if (!need(io, 8)) return false;
  int byte = (int)take(io, 8);
  if (how->stuffing == AS_HEX) {
    int high = hex_value((unsigned)byte);
    if (high >= 0 && !need(io, 8)) return false;
    int low = high < 0 ? -1 : hex_value((unsigned)take(io, 8));
    if (low < 0) return fail_at(io, io->at.pos - 8, "expected a hex digit");
    byte = high << 4 | low;
  } else if (how->stuffing == AS_ESCAPES && byte == how->escape) {
    if (!need(io, 8)) return false;
    uint64_t code = take(io, 8);
    byte = look_up(how, code, 1);
    if (byte < 0 && how->mask && look_up(how, code, 0) < 0) byte = (int)(code ^ how->mask);
    if (byte < 0) return fail_at(io, start, "expected an escaped byte");
  } else if (look_up(how, (uint64_t)byte, 0) >= 0) {
    return fail_at(io, start, "found a byte without its escape");
  }
  pour(to, (uint64_t)byte, start, io->at.pos);
  return true;
}

/* Reads `size` bytes of content; if that is negative, up to the delimiter or the end. */
static bool unstuff($_io *io, const framing *how, int64_t size, sink *to) {
  size_t start = io->at.pos;
  bool zero_owed = false;
  while (size < 0 || (int64_t)to->count < size) {
    size_t left = remaining(io) / 8, check = how->check_bits / 8;
    if (size < 0 && how->delimiter && to->count % how->step == 0 && comes_next(io, how->delimiter, how->delimiter_size))
      return !how->owned || skip_bytes(io, (int64_t)how->delimiter_size);
    if (size < 0 && !how->owned && remaining(io) == 0) break;
    if (size < 0 && how->owned && left < how->delimiter_size) {
      io->at.pos = start;
      return shortage(io);
    }
    left = size >= 0 ? at_most(size - (int64_t)to->count, how->block_size) : left > check ? left - check : 1;
    if (!(how->stuffing == AS_BLOCKS ? unstuff_block(io, how, left, to)
          : how->stuffing == AS_COBS ? unstuff_group(io, &zero_owed, to)
                                     : unstuff_byte(io, how, to)))
      return false;
  }
  return true;
}

/* A field whose content is being read. */
typedef struct stuffed {
  const framing *how;
  int64_t size;
  cursor outer;
  size_t count, end;
} stuffed;

static sink unstuff_again(const stuffed *field, sink to) {
  $_io io = {0};
  io.at = field->outer;
  unstuff(&io, field->how, field->size, &to);
  return to;
}

/* Where a bit of content lies in the input. Only failures ask, so no table is kept. */
static size_t locate(const stuffed *field, size_t bit) {
  for (bool at_end = false; field; field = field->outer.inside) {
    at_end = bit / 8 >= field->count || (at_end && bit % 8 == 0);
    sink found = unstuff_again(field, (sink){.wanted = bit / 8 - at_end, .wanted_end = field->outer.pos});
    bit = at_end ? found.wanted_end : found.wanted_start + bit % 8;
  }
  return bit;
}

static bool open_content($_io *io, const framing *how, int64_t size, stuffed *field) {
  sink counted = {0};
  *field = (stuffed){how, size, io->at, 0, 0};
  if (!aligned(io) || !unstuff(io, how, size, &counted)) return false;
  uint8_t *content = allocate(io, counted.count, 1);
  if (!content) return false;
  field->count = unstuff_again(field, (sink){.copy = content}).count;
  field->end = io->at.pos;
  io->locate = locate;
  io->at.inside = field;
  io->at.data = content;
  io->at.pos = 0;
  io->at.end = 8 * field->count;
  return true;
}

static void close_content($_io *io, const stuffed *field) {
  size_t used = io->at.used;
  io->at = field->outer;
  io->at.pos = field->end;
  io->at.used = used;
}

static bool digest_content($_io *io, digest *sum, int64_t from, int64_t to, const framing *how) {
  $_io field = {0};
  sink summed = {.sum = sum};
  field.at = (cursor){.data = io->at.data, .pos = (size_t)from, .end = (size_t)to};
  return from == to || unstuff(&field, how, -1, &summed) || refuse(io, field.result.reason);
}

static bool stuff_cobs($_io *io, $_bytes content) {
  for (size_t start = 0;;) {
    size_t end = start;
    while (end < content.size && content.data[end] != 0 && end - start < 254) end++;
    if (!put(io, 8, end - start + 1) || !put_bytes(io, content.data + start, end - start)) return false;
    if (end == content.size) return true;
    start = end - start == 254 ? end : end + 1;
  }
}

static bool stuff($_io *io, const framing *how, $_bytes content) {
  digest sum = how->check;
  if (how->stuffing == AS_COBS) return stuff_cobs(io, content);
  for (size_t i = 0; i < content.size; i++) {
    uint64_t byte = content.data[i];
    int code = look_up(how, byte, 0);
    if (!(how->stuffing == AS_HEX ? put(io, 8, (uint64_t)hex_digit(byte >> 4)) && put(io, 8, (uint64_t)hex_digit(byte))
          : code >= 0             ? put(io, 8, how->escape) && put(io, 8, (uint64_t)code)
                                  : put(io, 8, byte)))
      return false;
    if (how->stuffing != AS_BLOCKS) continue;
    digest_byte(&sum, byte);
    if ((i + 1) % how->block_size != 0 && i + 1 < content.size) continue;
    if (!put(io, how->check_bits, block_check(how, &sum))) return false;
    sum = how->check;
  }
  return true;
}

/* Replaces what was written since `start` with its field. The content waits at the buffer's end. */
static bool pack($_io *io, const framing *how, size_t start) {
  if ((start | io->at.pos) % 8 != 0) return refuse(io, "expected the start of a byte");
  if (!io->memory) return no_room(io);
  size_t size = (io->at.pos - start) / 8;
  uint8_t *content = io->memory + (io->room -= size);
  for (size_t i = size; i > 0; i--) content[i - 1] = io->memory[start / 8 + i - 1];
  io->at.pos = start;
  if (!stuff(io, how, ($_bytes){content, size}) || !put_bytes(io, how->delimiter, how->delimiter_size)) return false;
  io->room += size;
  if (!how->delimiter) return true;
  $_io field = {0};
  sink counted = {0};
  field.at = (cursor){.data = io->memory, .pos = start, .end = io->at.pos};
  if (!how->owned) io->at.pos -= 8 * how->delimiter_size;
  return (unstuff(&field, how, -1, &counted) && counted.count == size && field.at.pos == io->at.pos) ||
         refuse(io, "it holds its delimiter, which would end it early");
}

static int64_t packed_bits(const framing *how, int64_t content_bits) {
  size_t size = (size_t)whole_bytes(content_bits);
  if (how->stuffing == AS_HEX) size *= 2;
  if (how->stuffing == AS_BLOCKS) size += (size + how->block_size - 1) / how->block_size * (how->check_bits / 8);
  return 8 * (int64_t)(size + (how->owned ? how->delimiter_size : 0));
}

bool $_read_bits($_io *io, unsigned bits, uint64_t *value) {
  if (io->writing || bits < 1 || bits > 64) return refuse(io, "a function cannot read these bits");
  if (!need(io, bits)) return false;
  *value = take(io, bits);
  return true;
}

bool $_peek_bits($_io *io, unsigned bits, uint64_t *value) {
  if (!$_read_bits(io, bits, value)) return false;
  io->at.pos -= bits;
  return true;
}

bool $_write_bits($_io *io, unsigned bits, uint64_t value) {
  if (!io->writing || bits < 1 || bits > 64 || !fits((int64_t)value, bits, false))
    return refuse(io, "a function cannot write these bits");
  return put(io, bits, value);
}

void *$_allocate($_io *io, size_t size) {
  return io->writing ? NULL : allocate(io, size, 1);
}

bool $_refuse($_io *io, const char *reason) {
  return refuse(io, reason);
}

static bool called($_io *io, bool done) {
  return done || (io->result.reason ? false : refuse(io, "a function failed"));
}
