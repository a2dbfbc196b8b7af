/** The server's side: tasks, parameters, connections, and the simulated process. */
@NullMarked
package dev.ferrule.msr.internal.server;

import org.jspecify.annotations.NullMarked;
