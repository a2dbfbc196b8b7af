/** Internal: from a pcap or pcapng file to the messages in its TCP streams and UDP datagrams. */
@NullMarked
package dev.ferrule.mspec.internal.capture;

import org.jspecify.annotations.NullMarked;
