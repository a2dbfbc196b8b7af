package dev.ferrule.codegen.internal;

import com.palantir.javapoet.CodeBlock;

/** A user's comments as Javadoc, in which they stay mere text. */
public final class Javadoc {
  private Javadoc() {}

  public static CodeBlock of(String comment) {
    return comment.isEmpty() ? CodeBlock.of("") : CodeBlock.of("$L\n", escape(comment));
  }

  public static String escape(String comment) {
    StringBuilder out = new StringBuilder();
    int previous = '*';
    for (int c : comment.codePoints().toArray()) {
      boolean printable = (c >= ' ' && c < 0x7F) || c == '\n';
      if (printable && "<>&@\\".indexOf(c) < 0 && !(c == '/' && previous == '*')) {
        out.append((char) c);
      } else {
        out.append(Character.isISOControl(c) ? " " : "&#" + c + ";");
      }
      previous = c;
    }
    return out.toString();
  }
}
