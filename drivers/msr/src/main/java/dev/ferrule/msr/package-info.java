/** EtherLab's MSR protocol: a client for pdserv processes, and a server to embed. */
@NullMarked
package dev.ferrule.msr;

import org.jspecify.annotations.NullMarked;
