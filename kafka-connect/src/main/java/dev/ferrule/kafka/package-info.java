/**
 * The Kafka Connect source connector. Its class name, its settings and its records are stable; it
 * has no Java API.
 */
@NullMarked
package dev.ferrule.kafka;

import org.jspecify.annotations.NullMarked;
