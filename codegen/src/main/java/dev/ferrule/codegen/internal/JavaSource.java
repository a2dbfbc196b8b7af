package dev.ferrule.codegen.internal;

import com.palantir.javapoet.JavaFile;
import dev.ferrule.text.internal.Texts;
import java.util.HexFormat;
import javax.lang.model.SourceVersion;

/** A generated file's place and text. */
public final class JavaSource {
  private JavaSource() {}

  /** Throws an {@link IllegalArgumentException} unless the name is legal in Java. */
  public static void requireName(String what, String name) {
    if (!SourceVersion.isName(name)) {
      throw new IllegalArgumentException(
          Texts.quote(name)
              + " is not a Java "
              + what
              + " name. Give one with dots, such as com.acme.frames.");
    }
  }

  public static String path(JavaFile file) {
    return file.packageName().replace('.', '/') + "/" + file.typeSpec().name() + ".java";
  }

  /** In ASCII, so that it compiles in any encoding. */
  public static String text(JavaFile file) {
    String source = file.toString();
    StringBuilder out = new StringBuilder(source.length());
    for (int i = 0; i < source.length(); i++) {
      char c = source.charAt(i);
      if (c < 0x80) {
        out.append(c);
      } else {
        out.append("\\u").append(HexFormat.of().toHexDigits(c));
      }
    }
    return out.toString();
  }
}
