package dev.ferrule.wire.codec;

/** One named value as it was written, which is what a test suite compares. */
public record Leaf(String name, String dataType, int bits, Object value) {}
