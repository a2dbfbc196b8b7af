package dev.ferrule.mspec.internal.syntax;

import java.util.List;

/** The kinds of field that have a type, and the expressions that follow the name of each. */
public enum FieldKind {
  SIMPLE("simple"),
  CONST("const", "its value"),
  RESERVED("reserved", "its value"),
  IMPLICIT("implicit", "the expression to write"),
  DISCRIMINATOR("discriminator"),
  CHECKSUM("checksum", "the checksum's expression"),
  ASSERT("assert", "the expected value"),
  ENUM("enum"),
  ARRAY("array", "the array's expression"),
  OPTIONAL("optional"),
  PADDING("padding", "the value to pad with", "how many times to pad"),
  PEEK("peek"),
  VIRTUAL("virtual", "its expression"),
  ABSTRACT("abstract"),
  MANUAL("manual", "the expression to read", "the expression to write", "the length in bits"),
  MANUAL_ARRAY(
      "manualArray",
      "the array's expression",
      "the expression to read",
      "the expression to write",
      "the length in bytes"),
  UNKNOWN("unknown");

  private final String keyword;

  @SuppressWarnings("ImmutableEnumChecker") // made by List.of
  private final List<String> terms;

  FieldKind(String keyword, String... terms) {
    this.keyword = keyword;
    this.terms = List.of(terms);
  }

  public String keyword() {
    return keyword;
  }

  List<String> terms() {
    return terms;
  }
}
