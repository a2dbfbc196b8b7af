package com.example.sensor;

import com.example.sensor.frames.Answer;
import com.example.sensor.frames.Ask;
import com.example.sensor.frames.Frame;
import com.example.sensor.frames.Reading;
import java.util.HexFormat;

/** Writes a request, and reads a reply that is given as hex. */
public final class Main {
  private Main() {}

  public static void main(String[] args) {
    byte[] request = new Frame(7, new Ask(1)).serialize();
    System.out.println("request " + HexFormat.of().formatHex(request));

    Frame reply = Frame.parse(HexFormat.of().parseHex(args[0]));
    if (reply.body() instanceof Answer answer) {
      for (Reading reading : answer.readings()) {
        System.out.println(reading.value() + " " + reading.unit());
      }
    }
  }
}
