package org.jamesdnsbl.it;

import org.jamesdnsbl.harness.MailLab;

/** Every matcher and mailet by itself, in James 3.9's mailet container. */
class James39StagesIT extends StockJamesStagesIT {
    @Override
    MailLab james() {
        return James39.pipeline(James39.installation());
    }
}
