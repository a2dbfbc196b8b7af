package dev.ferrule.fuzz;

import java.util.List;

/** Something to fuzz. */
interface Target {
  /** Valid inputs, for a fuzzer to start from. */
  List<byte[]> seeds();

  /**
   * Tries one input. Whatever this throws is a finding.
   *
   * @return whether the input was accepted, as every seed must be
   */
  boolean accepts(byte[] input);
}
