package dev.ferrule.benchmarks;

/** The processor time of some work, and the live heap while it is done. */
record Cost(double seconds, double megabytes) {}
