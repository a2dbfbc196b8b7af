package dev.ferrule.codegen.internal.mspec;

import com.palantir.javapoet.MethodSpec;
import dev.ferrule.mspec.internal.model.Step;
import dev.ferrule.mspec.internal.model.StructType;
import dev.ferrule.mspec.internal.model.Variable;
import dev.ferrule.wire.BitWriter;
import java.util.ArrayList;
import java.util.List;
import javax.lang.model.element.Modifier;

/**
 * The methods with which a leaf passes its length on to its {@linkplain MainParts main part}. They
 * stand apart from {@code serialize}, which the JIT compiler inlines only while it is short.
 */
record MainPartMethods(StructType leaf, Step.Field part, JavaNames names) {
  /** Builds them, and has {@code serialize} call them. */
  List<MethodSpec> build(SerializeMethod serialize) {
    List<MethodSpec> methods = new ArrayList<>();
    Body taken = new Body(names);
    for (Variable variable : MainParts.lengthsOf(part, leaf)) {
      MethodSpec length = length(variable);
      taken.local(length.name());
      serialize.take(variable, length);
      methods.add(length);
    }
    MethodSpec narrow = narrow(taken.local("passOnLength"));
    serialize.startWith(narrow);
    methods.add(narrow);
    return methods;
  }

  private MethodSpec length(Variable variable) {
    Expressions expressions = new Expressions(names).inside(leaf);
    expressions.knowLengthOf(part);
    return method(names.accessor(variable))
        .returns(names.typeOf(variable))
        .addStatement("return $L", expressions.block(variable.definition()))
        .build();
  }

  private MethodSpec narrow(String name) {
    Body body = new Body(names);
    body.open("if (out.knowsLengthOf(this))");
    String others = LengthMethod.without(part, leaf, names, body);
    body.line("out.narrowTo(this.$N, $N)", names.accessor(part.variable()), others);
    body.close();
    return method(name).addCode(body.build()).build();
  }

  private static MethodSpec.Builder method(String name) {
    return MethodSpec.methodBuilder(name)
        .addModifiers(Modifier.PRIVATE)
        .addParameter(BitWriter.class, "out");
  }
}
