// Replaces the page with a line for each image (name, format and data URL), for the browser's dump to carry out.
globalThis.finished = drawn.then(async (charts) => {
    const lines = [];
    for (const chart of charts) {
        const { width, height } = chart.layout;
        for (const [format, scale] of [["svg", 1], ["png", 4]]) {
            lines.push(`image ${chart.id} ${format} ${await Plotly.toImage(chart, { format, scale, width, height })}`);
        }
    }
    return lines;
}).catch((error) => [`failure ${error}`]).then((lines) => {
    document.documentElement.textContent = `\n${lines.join("\n")}\n`;
});
