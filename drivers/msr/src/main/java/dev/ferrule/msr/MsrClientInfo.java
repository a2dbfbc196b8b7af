package dev.ferrule.msr;

import java.time.Instant;

/**
 * What a server says of one of its clients.
 *
 * @param name what it calls itself, and its address
 * @param bytesIn what the server has received from it
 */
public record MsrClientInfo(
    String name, String application, long bytesIn, long bytesOut, Instant connected) {}
