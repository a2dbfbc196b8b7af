package dev.ferrule.codegen.internal.mspec;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.FieldSpec;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.TypeSpec;
import dev.ferrule.codegen.internal.Javadoc;
import dev.ferrule.codegen.internal.mspec.Code.Level;
import dev.ferrule.mspec.internal.model.EnumType;
import dev.ferrule.mspec.internal.model.Primitive;
import dev.ferrule.mspec.internal.model.Spec;
import dev.ferrule.mspec.internal.model.StructType;
import dev.ferrule.mspec.internal.model.Variable;
import dev.ferrule.wire.BitReader;
import dev.ferrule.wire.EnumValue;
import dev.ferrule.wire.Message;
import dev.ferrule.wire.Protocol;
import dev.ferrule.wire.codec.Functions;
import dev.ferrule.wire.codec.Ops;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import javax.lang.model.element.Modifier;
import org.jspecify.annotations.Nullable;

/** The two classes that belong to a spec as a whole. */
final class SupportClasses {
  private SupportClasses() {}

  static TypeSpec constants(Spec spec, JavaNames names) {
    TypeSpec.Builder java =
        TypeSpec.classBuilder(names.constants())
            .addJavadoc("The spec's named values.\n")
            .addModifiers(Modifier.PUBLIC, Modifier.FINAL)
            .addMethod(MethodSpec.constructorBuilder().addModifiers(Modifier.PRIVATE).build());
    Map<String, String> legal =
        names.legalize(spec.constants().stream().map(Spec.Constant::name), Set.of());
    for (Spec.Constant constant : spec.constants()) {
      java.addField(
          FieldSpec.builder(
                  names.typeOf(constant.value().type()),
                  legal.get(constant.name()),
                  Modifier.PUBLIC,
                  Modifier.STATIC,
                  Modifier.FINAL)
              .addJavadoc(Javadoc.of(constant.doc()))
              .initializer(new Expressions(names).block(constant.value()))
              .build());
    }
    return java.build();
  }

  static TypeSpec functions(Spec spec, JavaNames names, @Nullable String functionsClass) {
    CodeBlock binding =
        functionsClass == null
            ? CodeBlock.of("$T.of(new $T(), null)", Functions.class, names.functions())
            : CodeBlock.of(
                "$T.named(new $T(), $S)", Functions.class, names.functions(), functionsClass);
    return TypeSpec.classBuilder(names.functions())
        .addJavadoc("Reaches the targets of STATIC_CALL, and lets them reach the spec's types.\n")
        .addModifiers(Modifier.FINAL)
        .addSuperinterface(Protocol.class)
        .addField(
            FieldSpec.builder(Functions.class, "FUNCTIONS", Modifier.STATIC, Modifier.FINAL)
                .initializer(binding)
                .build())
        .addMethod(parse(spec, names))
        .addMethod(
            byEnum(
                spec, names, "enumValue", Object.class, type -> CodeBlock.of("$T.from(key)", type)))
        .addMethod(
            byEnum(
                spec,
                names,
                "entry",
                String.class,
                type -> CodeBlock.of("$T.named($T.entries(), key)", Ops.class, type)))
        .build();
  }

  private static MethodSpec parse(Spec spec, JavaNames names) {
    MethodSpec.Builder method =
        MessageClass.override("parse")
            .returns(Message.class)
            .addParameter(String.class, "type")
            .addParameter(BitReader.class, "in")
            .addParameter(Object[].class, "arguments")
            .varargs()
            .beginControlFlow("switch (type + '/' + arguments.length)");
    Expressions expressions = new Expressions(names);
    for (StructType root :
        spec.types().values().stream().filter(type -> type.parent() == null).toList()) {
      List<CodeBlock> arguments = new ArrayList<>(List.of(CodeBlock.of("in")));
      for (Variable parameter : root.parameters()) {
        Code given = Code.of("arguments[$L]", arguments.size() - 1);
        Code value = expressions.fromDynamic(given, parameter.type());
        boolean needsTest = parameter.isNullable() && parameter.type() instanceof Primitive;
        arguments.add(
            (needsTest ? Code.of(Level.LOOSE, "$L == null ? null : $L", given, value) : value)
                .block());
      }
      method.addStatement(
          "case $S: return $T.parse($L)",
          root.name() + "/" + root.parameters().size(),
          names.classOf(root),
          Code.list(arguments));
    }
    return method
        .addStatement("default: throw $T.noType(type, arguments.length)", Ops.class)
        .endControlFlow()
        .build();
  }

  private static MethodSpec byEnum(
      Spec spec,
      JavaNames names,
      String name,
      Class<?> key,
      Function<ClassName, CodeBlock> result) {
    MethodSpec.Builder method =
        MessageClass.override(name)
            .returns(EnumValue.class)
            .addParameter(String.class, "type")
            .addParameter(key, "key")
            .beginControlFlow("switch (type)");
    for (EnumType type : spec.enums().values()) {
      method.addStatement("case $S: return $L", type.name(), result.apply(names.classOf(type)));
    }
    return method
        .addStatement("default: throw $T.noEnum(type)", Ops.class)
        .endControlFlow()
        .build();
  }
}
