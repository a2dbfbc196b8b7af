/** Parses, checks and interprets MSpec. */
module dev.ferrule.mspec {
  requires static transitive org.jspecify;
  requires transitive dev.ferrule.text;
  requires transitive dev.ferrule.wire;
  requires java.xml;

  exports dev.ferrule.mspec;
}
