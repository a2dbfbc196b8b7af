package dev.ferrule.schema.internal.recording;

import java.util.List;

/**
 * A schema whose one test is a device's state.
 *
 * @param notes what the user should know of it, a sentence each
 */
public record Recording(String yaml, List<String> notes) {}
