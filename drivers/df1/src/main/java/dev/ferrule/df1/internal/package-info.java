/** The DF1 driver, and what its client and server share: the link layer, addresses and values. */
@NullMarked
package dev.ferrule.df1.internal;

import org.jspecify.annotations.NullMarked;
