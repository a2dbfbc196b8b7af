package dev.ferrule.thingset.internal;

/** Lines of JSON, or CBOR. */
public enum Mode {
  TEXT,
  BINARY
}
