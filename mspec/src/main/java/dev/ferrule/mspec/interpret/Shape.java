package dev.ferrule.mspec.interpret;

import dev.ferrule.mspec.model.StructType;

/** What all messages of one leaf type share. */
record Shape(Interpreter interpreter, StructType type, Lazy<WritePlan> writePlan) {
  Shape(Interpreter interpreter, StructType type) {
    this(interpreter, type, new Lazy<>(() -> interpreter.writePlan(type)));
  }
}
