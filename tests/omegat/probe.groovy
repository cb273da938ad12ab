// Writes down what OmegaT's window shows, several times a second, for the check to read.
import groovy.json.JsonOutput
import java.awt.event.ActionListener
import java.nio.file.Files
import java.nio.file.StandardCopyOption
import org.omegat.core.Core
import org.omegat.util.StaticUtils

def draft = new File(StaticUtils.getConfigDir(), 'window.part')
def file = new File(StaticUtils.getConfigDir(), 'window.json')
def look = {
    if (!Core.getProject().isProjectLoaded() || !Core.getEditor().getCurrentEntry()) {
        return
    }
    def completer = Core.getEditor().getAutoCompleter()
    def offers = completer.isVisible() ? completer.getCurrentView().getList().getModel() : null
    def bar = Core.getMainWindow().getApplicationFrame().getJMenuBar()
    draft.setText(JsonOutput.toJson([
        segment: Core.getEditor().getCurrentEntryNumber(),
        translation: Core.getEditor().getCurrentTranslation(),
        glossary: Core.getGlossary().getText(),
        matches: Core.getMatcher().getText(),
        offers: offers ? (0..<offers.getSize()).collect { offers.getElementAt(it).payload } : [],
        menu: bar.getMenu(bar.getMenuCount() - 1).getText(),
    ]), 'UTF-8')
    Files.move(draft.toPath(), file.toPath(), StandardCopyOption.ATOMIC_MOVE)
}
new javax.swing.Timer(200, look as ActionListener).start()
