package dev.ferrule.thingset;

/** Who may do something. A level includes those before it. */
public enum ThingSetLevel {
  /** Any client, with no login. */
  EVERYONE,
  /** The first level with a password; v0.6 calls it expert. */
  USER,
  /** The manufacturer. */
  MAKER,
  /** No client at all. */
  NOBODY
}
