package dev.ferrule.msr.internal.server;

import dev.ferrule.msr.internal.Layout;
import dev.ferrule.msr.internal.NumberType;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Objects;

/** What parameters and signals have in common. */
abstract sealed class Declared permits Parameter, Signal {
  static final ByteOrder BYTE_ORDER = ByteOrder.LITTLE_ENDIAN;

  final String name;
  final Layout layout;
  String unit = "";
  String description = "";

  Declared(String name, Layout layout) {
    this.name = name;
    this.layout = layout;
  }

  static ByteBuffer allocate(int size) {
    return ByteBuffer.allocate(size).order(BYTE_ORDER);
  }

  final void label(String newUnit, String newDescription) {
    unit = newUnit;
    description = newDescription;
  }

  final NumberType typeOf(int index) {
    return layout.typeOf(Objects.checkIndex(index, layout.numbers()));
  }
}
