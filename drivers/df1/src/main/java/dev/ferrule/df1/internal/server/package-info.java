/** The server's side: a processor's data files, and its answers to commands. */
@NullMarked
package dev.ferrule.df1.internal.server;

import org.jspecify.annotations.NullMarked;
