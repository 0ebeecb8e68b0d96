package org.jamesdnsbl.core.history;

import java.time.Duration;
import org.jamesdnsbl.core.settings.Setting;
import org.jamesdnsbl.core.settings.Settings;

/** The {@code history.*} settings. */
public record HistoryLimits(Duration keep, long maxBytes, boolean subjects) {
    public static HistoryLimits of(Settings settings) {
        return new HistoryLimits(
                settings.get(Setting.HISTORY_KEEP),
                settings.get(Setting.HISTORY_MAX_SIZE),
                settings.get(Setting.HISTORY_SUBJECTS));
    }

    public boolean isOff() {
        return keep.isZero() || maxBytes == 0;
    }
}
