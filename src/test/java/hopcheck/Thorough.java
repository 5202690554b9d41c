package hopcheck;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.condition.EnabledIf;

/**
 * A test that .ci/run takes after the build, with -Dhopcheck.thorough. An exhaustive build has it
 * too.
 */
@Retention(RetentionPolicy.RUNTIME)
@Tag("thorough")
@EnabledIf("hopcheck.Fixtures#isThorough")
public @interface Thorough {}
