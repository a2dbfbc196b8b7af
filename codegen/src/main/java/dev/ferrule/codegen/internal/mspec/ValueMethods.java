package dev.ferrule.codegen.internal.mspec;

import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.MethodSpec;
import dev.ferrule.mspec.internal.model.Expr;
import dev.ferrule.mspec.internal.model.Primitive;
import dev.ferrule.mspec.internal.model.StructType;
import dev.ferrule.mspec.internal.model.Variable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.StringJoiner;

/** {@code equals}, {@code hashCode} and {@code toString}, where a record's own would not do. */
final class ValueMethods {
  private final StructType type;
  private final JavaNames names;
  private final List<Variable> components;

  ValueMethods(StructType type, JavaNames names) {
    this.type = type;
    this.names = names;
    this.components = type.components();
  }

  List<MethodSpec> build() {
    List<MethodSpec> methods = new ArrayList<>();
    if (components.stream().anyMatch(component -> names.isJavaArray(component.type()))) {
      methods.add(equalsMethod());
      methods.add(hashCodeMethod());
    }
    boolean renamed = !names.classOf(type).simpleName().equals(type.name());
    if (renamed
        || components.stream()
            .anyMatch(
                v ->
                    needsHelp(v)
                        || MessageClass.isExpected(v)
                        || !names.accessor(v).equals(v.key()))) {
      methods.add(toStringMethod());
    }
    return methods;
  }

  private MethodSpec equalsMethod() {
    List<CodeBlock> tests =
        new ArrayList<>(List.of(CodeBlock.of("other instanceof $T that", names.classOf(type))));
    for (Variable component : components) {
      String name = names.accessor(component);
      boolean plain = names.typeOf(component).isPrimitive() && !component.type().isReal();
      Class<?> helper = names.isJavaArray(component.type()) ? Arrays.class : Objects.class;
      tests.add(
          plain
              ? CodeBlock.of("this.$1N == that.$1N", name)
              : CodeBlock.of("$1T.equals(this.$2N, that.$2N)", helper, name));
    }
    return MessageClass.override("equals")
        .returns(boolean.class)
        .addParameter(Object.class, "other")
        .addStatement("return $L", CodeBlock.join(tests, "\n&& "))
        .build();
  }

  private MethodSpec hashCodeMethod() {
    List<CodeBlock> parts =
        components.stream()
            .map(
                v ->
                    names.isJavaArray(v.type())
                        ? CodeBlock.of("$T.hashCode($N)", Arrays.class, names.accessor(v))
                        : CodeBlock.of("$N", names.accessor(v)))
            .toList();
    return MessageClass.override("hashCode")
        .returns(int.class)
        .addStatement("return $T.hash($L)", Objects.class, Code.list(parts))
        .build();
  }

  /** As a record prints itself, but with the spec's names, and reserved fields only if odd. */
  private MethodSpec toStringMethod() {
    Body body = new Body(names);
    Expressions expressions = new Expressions(names);
    body.line(
        "$1T text = new $1T($2S, $3S, $4S)", StringJoiner.class, ", ", type.name() + "[", "]");
    for (Variable component : components) {
      Code value = expressions.variable(component);
      if (MessageClass.isExpected(component)) {
        Expr expected = component.definition();
        body.open(
            "if ($L)",
            new Operators(expressions)
                .equality(
                    new Expr.Ref(component), value, expected, expressions.code(expected), false)
                .block());
      }
      body.line(
          "text.add($S + $L)",
          component.key() + "=",
          (needsHelp(component) ? Expressions.show(value, component.type()) : value).block());
      if (MessageClass.isExpected(component)) {
        body.close();
      }
    }
    body.line("return text.toString()");
    return MessageClass.override("toString").returns(String.class).addCode(body.build()).build();
  }

  private boolean needsHelp(Variable component) {
    return names.isJavaArray(component.type()) || component.type() == Primitive.ULONG;
  }
}
