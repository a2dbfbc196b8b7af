/**
 * Each benchmark measures the shipped code beside a peer in the same run, and checks what it gets.
 */
@NullMarked
package dev.ferrule.benchmarks;

import org.jspecify.annotations.NullMarked;
