# Amazon's pretrained Chronos-2. It needs `pip install 'heatprice[chronos]'`, and downloads 456 MB once.
name: chronos
source: amazon/chronos-2  # on the Hugging Face Hub, or a folder with config.json and model.safetensors
revision: main            # a stored model keeps the commit that this was when it was trained
context_days: 84          # of history that it reads; its time grows in step
