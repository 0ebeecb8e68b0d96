package org.jamesdnsbl.core.smtp;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The replies to a batch of commands, as far as they came.
 *
 * @param failure why the rest did not; null if every command has its reply
 */
public record Transcript(List<Reply> replies, @Nullable SmtpException failure) {}
