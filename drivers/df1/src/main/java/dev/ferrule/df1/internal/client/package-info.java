/** The client's side: commands matched to replies, and points on top of them. */
@NullMarked
package dev.ferrule.df1.internal.client;

import org.jspecify.annotations.NullMarked;
