package dev.ferrule.testkit;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;

/**
 * Marks a test that needs outside programs or the shared data. It is skipped unless {@code
 * FERRULE_INTEROP} is 1; then anything missing is a failure.
 */
@Target({ElementType.TYPE, ElementType.METHOD})
@Retention(RetentionPolicy.RUNTIME)
@EnabledIfEnvironmentVariable(
    named = "FERRULE_INTEROP",
    matches = "1|true",
    disabledReason = "set FERRULE_INTEROP=1 to run the interop tests")
public @interface Interop {}
