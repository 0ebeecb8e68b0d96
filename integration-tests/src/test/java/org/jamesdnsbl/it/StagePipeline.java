package org.jamesdnsbl.it;

import java.util.LinkedHashMap;
import java.util.Map;

/**
 * A mailetcontainer.xml with one processor for each stage under test. A message picks its processor with an {@code
 * X-Stage} header. What a matcher selects ends in the repository "selected", and all else in "rest".
 */
final class StagePipeline {
    private final Map<String, String> processors = new LinkedHashMap<>();

    static String header(String stage) {
        return "X-Stage: " + state(stage);
    }

    static String state(String stage) {
        return stage.replaceAll("\\W", "-");
    }

    static String mailet(String name, String parameters) {
        return "<mailet match=\"All\" class=\"" + name + "\">" + parameters + "</mailet>";
    }

    static String select(String matcher) {
        return store(matcher, "selected");
    }

    static String store(String matcher, String repository) {
        return "<mailet match=\"%s\" class=\"ToRepository\"><repositoryPath>file://var/mail/%s/</repositoryPath></mailet>"
                .formatted(matcher, repository);
    }

    StagePipeline with(String stage, String... mailets) {
        processors.put(state(stage), String.join("", mailets) + store("All", "rest"));
        return this;
    }

    /** Puts the processors in front of a sample's own. */
    String insertInto(String container) {
        StringBuilder dispatch = new StringBuilder();
        StringBuilder added = new StringBuilder();
        processors.forEach((state, mailets) -> {
            dispatch.append(
                    "<mailet match=\"HasHeader=X-Stage=%s\" class=\"ToProcessor\"><processor>%1$s</processor></mailet>"
                            .formatted(state));
            added.append("<processor state=\"%s\" enableJmx=\"false\">%s</processor>".formatted(state, mailets));
        });
        return container.replaceFirst("<processor state=\"root\"[^>]*>", added + "$0" + dispatch);
    }
}
