package dev.ferrule.df1.internal.client;

import dev.ferrule.df1.internal.frames.Df1Message;
import java.time.Duration;

/** A command from one node to another, and how long to wait for each of its ACKs. */
record Query(int destination, int source, Command command, Duration ackTimeout) {
  Df1Message message(int transaction) {
    return new Df1Message(destination, source, command.code(), 0, transaction, command.body());
  }
}
