/**
 * Allen-Bradley DF1 below the level of named points: a client for each command, and a server to
 * embed.
 */
@NullMarked
package dev.ferrule.df1;

import org.jspecify.annotations.NullMarked;
