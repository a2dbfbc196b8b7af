package dev.ferrule.core;

import java.time.Duration;

/**
 * Counts of a device's traffic since it was opened.
 *
 * @param requests requests sent, repeats and writes included
 * @param writes requests sent that change the device
 * @param answers requests that the device answered, refusals included
 * @param answerTime the time that those answers took, in all
 * @param timeouts requests whose answer did not come in time
 * @param failures requests that failed for good, sent or not
 * @param connects connections made
 * @param discardedBytes noise and late replies on its link
 */
public record Statistics(
    long requests,
    long writes,
    long answers,
    Duration answerTime,
    long timeouts,
    long failures,
    long connects,
    long discardedBytes) {}
