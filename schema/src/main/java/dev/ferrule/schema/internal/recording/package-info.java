/** Makes a schema's test from a live device. */
@NullMarked
package dev.ferrule.schema.internal.recording;

import org.jspecify.annotations.NullMarked;
