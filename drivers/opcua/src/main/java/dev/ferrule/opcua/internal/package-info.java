/** The OPC UA driver, and what its two ends share: statuses, values and certificates. */
@NullMarked
package dev.ferrule.opcua.internal;

import org.jspecify.annotations.NullMarked;
