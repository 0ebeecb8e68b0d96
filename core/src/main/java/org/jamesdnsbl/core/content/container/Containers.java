package org.jamesdnsbl.core.content.container;

import java.util.ArrayList;
import java.util.List;

/** The formats that are opened. */
public final class Containers {
    /** What follows {@code data:} in a link. */
    public static final Container DATA_URL = new DataUrl();

    private static final List<Container> FILES =
            List.of(new CalendarOrCard(), new Svg(), new Pdf(), new OfficeFile(), new Tnef(), new SignedMail());

    private Containers() {}

    /** There are several if type, name and first bytes disagree, since clients differ on which to believe. */
    public static List<Container> recognising(FileLabel label, String head) {
        List<Container> found = new ArrayList<>();
        for (Container container : FILES) {
            if (container.recognises(label, head)) {
                found.add(container);
            }
        }
        return found;
    }
}
