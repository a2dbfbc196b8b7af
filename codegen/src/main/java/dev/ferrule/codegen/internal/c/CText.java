package dev.ferrule.codegen.internal.c;

import dev.ferrule.codegen.internal.backend.Lines;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Text from a spec, made safe for C. */
final class CText {
  /** A comparison of two operands that have no operators of their own. */
  private static final Pattern EQUALITY = Pattern.compile("(\\([^ ]+ )([=!]=)( [^ ]+\\))");

  private CText() {}

  static String string(String text) {
    return string(text.getBytes(StandardCharsets.UTF_8));
  }

  /** Octal escapes end by themselves, and a question mark could begin a trigraph. */
  static String string(byte[] bytes) {
    StringBuilder text = new StringBuilder("\"");
    for (byte b : bytes) {
      boolean plain = b >= ' ' && b <= '~' && "\"\\?".indexOf(b) < 0;
      text.append(
          plain ? String.valueOf((char) b) : String.format(Locale.ROOT, "\\%03o", b & 0xFF));
    }
    return text.append('"').toString();
  }

  static void comment(Lines out, String doc) {
    String safe =
        doc.strip()
            .replaceAll("[\\p{Cf}\\p{Cc}&&[^\n]]", " ")
            .replaceAll("\\*(?=/)|/(?=\\*)|\\?(?=\\?)", "$0 ")
            .replaceAll("\\\\(?= *\n)", "\\\\.");
    List<String> lines = safe.lines().map(String::strip).toList();
    for (int i = 0; i < lines.size(); i++) {
      out.add((i == 0 ? "/* " : "   ") + lines.get(i) + (i == lines.size() - 1 ? " */" : ""));
    }
  }

  /** Drops parentheses that enclose all of an expression. */
  static String bare(String code) {
    int depth = 0;
    for (int i = 0; i < code.length() - 1; i++) {
      depth += code.charAt(i) == '(' ? 1 : code.charAt(i) == ')' ? -1 : 0;
      if (depth == 0 || code.charAt(i) == '"') {
        return code;
      }
    }
    return code.startsWith("(") ? code.substring(1, code.length() - 1) : code;
  }

  static String not(String condition) {
    if (condition.equals("true") || condition.equals("false")) {
      return String.valueOf(condition.equals("false"));
    }
    Matcher equality = EQUALITY.matcher(condition);
    if (equality.matches()) {
      return equality.group(1) + (equality.group(2).equals("==") ? "!=" : "==") + equality.group(3);
    }
    return condition.startsWith("!") ? condition.substring(1) : "!" + condition;
  }

  static String declare(String type, String name) {
    return type + (type.endsWith("*") ? "" : " ") + name;
  }
}
