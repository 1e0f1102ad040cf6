for page in home search; do
  echo "GET /$page 200"
  sleep 0.4
done
echo 'GET /checkout 500: column "vat" does not exist'
exit 1
