/** What both ends of MSR share: the driver, URI options, types and their codings. */
@NullMarked
package dev.ferrule.msr.internal;

import org.jspecify.annotations.NullMarked;
