/** Bit reader and writer, checksums and decode errors: all that generated codecs need. */
module dev.ferrule.wire {
  requires static transitive org.jspecify;

  exports dev.ferrule.wire;
  exports dev.ferrule.wire.codec;
}
